using ClockExchange.Tests.Fuzzing.Engine;
using Xunit.Sdk;

namespace ClockExchange.Tests.Fuzzing;

/// <summary>A fuzzer that finds nothing is worth something only if it can.</summary>
[Collection<Alone>]
public sealed class FuzzerTests
{
    [Fact]
    public async Task A_hang_is_a_fault()
    {
        var never = new TaskCompletionSource<bool>();
        await Finds("No result after", new("self-test") { MostTime = TimeSpan.FromMilliseconds(20) }, _ => never.Task);
    }

    [Fact]
    public Task A_large_allocation_is_a_fault() =>
        Finds(
            "It allocated", new("self-test") { MostBytes = 1 << 20 }, _ => Task.FromResult(new byte[2 << 20].ToList().Count > 0));

    [Theory]
    [InlineData(1, "", "error: /a.csv: Index was outside the bounds of the array.")]
    [InlineData(0, "{\"welfare\": NaN}", "")]
    [InlineData(2, "", "error: Wrong.")]
    [InlineData(2, "{}", "error: /a.csv: wrong.")]
    [InlineData(2, "", "error: /a.csv: '\e[2J' is no number.")]
    public void Only_a_result_or_a_clear_refusal_passes(int status, string output, string error) =>
        Assert.ThrowsAny<Exception>(() => Verdict.Of(new Run(status, output, error), "series"));

    private static async Task Finds(string fault, Fuzzer fuzzer, Func<string, Task<bool>> attempt) => Assert.Contains(
        fault, (await Assert.ThrowsAsync<TrueException>(() => fuzzer.Run(1, _ => new("input", [], attempt)))).Message);
}
