using System.Globalization;
using System.Runtime.ExceptionServices;
using System.Text.RegularExpressions;

namespace ClockExchange.Tests.Fuzzing.Engine;

/// <summary>One input, and how to try it.</summary>
/// <param name="Name">The name of its file.</param>
/// <param name="Bytes">What the file or the request holds.</param>
/// <param name="Try">Takes the file's path. Returns whether the input was accepted, and throws on a fault.</param>
internal sealed record FuzzCase(string Name, byte[] Bytes, Func<string, Task<bool>> Try)
{
    public FuzzCase(string name, byte[] bytes, Func<string, bool> attempt)
        : this(name, bytes, path => Task.FromResult(attempt(path)))
    {
    }
}

/// <summary>Tries seeded inputs one at a time, each under a cap on time and memory, and keeps those that show a fault.</summary>
internal sealed partial class Fuzzer(string target)
{
    private readonly Dictionary<string, string> faults = [];
    private Exception? lastThrown;

    /// <summary>It tells a hang from a result, and is no measure of speed: an input takes milliseconds.</summary>
    public TimeSpan MostTime { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>All that one input allocates, which bounds its peak from above.</summary>
    public long MostBytes { get; init; } = 256 << 20;

    public async Task Run(int count, Func<Random, FuzzCase> draw)
    {
        using var folder = new TempFolder();
        var (first, accepted) = (Setting("CLOCKX_FUZZ_SEED") * 1_000_000, 0);
        count *= Setting("CLOCKX_FUZZ_TIMES");
        AppDomain.CurrentDomain.FirstChanceException += Remember;
        try
        {
            for (var seed = first; seed < first + count; seed++)
            {
                var input = draw(new(seed));
                await File.WriteAllBytesAsync(folder[input.Name], input.Bytes, TestContext.Current.CancellationToken);
                (lastThrown, var before) = (null, GC.GetTotalAllocatedBytes());
                var attempt = Task.Run(() => input.Try(folder[input.Name]));
                try
                {
                    accepted += await Capped(attempt, before) ? 1 : 0;
                }
                catch (Exception fault) when (fault is not OperationCanceledException)
                {
                    Keep(seed, input, fault);
                }

                // Work that still runs would count against every later input.
                count = attempt.IsCompleted ? count : seed - first + 1;
            }
        }
        finally
        {
            AppDomain.CurrentDomain.FirstChanceException -= Remember;
        }

        var tally = $"{target}: {accepted} of {count} inputs accepted, {faults.Count} kinds of fault";
        TestContext.Current.TestOutputHelper?.WriteLine(tally);
        Assert.True(faults.Count == 0, string.Join("\n\n", [tally, .. faults.Values]));

        // Inputs that are nearly all accepted, or nearly all refused, leave one side of the reader untried.
        Assert.InRange(accepted, count / 20, count - (count / 20));
    }

    private static int Setting(string name) =>
        int.Parse(Environment.GetEnvironmentVariable(name) ?? "1", CultureInfo.InvariantCulture);

    private async Task<bool> Capped(Task<bool> attempt, long before)
    {
        await ((Task)attempt).WaitAsync(MostTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.True(attempt.IsCompleted, $"No result after {MostTime.TotalSeconds} s.");
        var allocated = GC.GetTotalAllocatedBytes() - before;
        Assert.True(allocated <= MostBytes, $"It allocated {allocated >> 20} MiB.");
        return await attempt;
    }

    private void Keep(int seed, FuzzCase input, Exception fault)
    {
        var message = fault.Message[..Math.Min(fault.Message.Length, 600)];
        var frames = (lastThrown?.StackTrace ?? "").Split('\n').Where(frame => frame.Contains("ClockExchange.")).Take(4).ToList();
        var kind = Particulars().Replace(message, "") + frames.FirstOrDefault();
        if (!faults.ContainsKey(kind))
        {
            var folder = Directory.CreateDirectory(Repository.File("artifacts/fuzz")).FullName;
            var path = Path.Combine(folder, $"{target}-{seed}-{input.Name}");
            File.WriteAllBytes(path, input.Bytes);
            faults[kind] = string.Join('\n', [path, message, .. frames]);
        }
    }

    /// <summary>The program turns an exception into one line, so its place is noted here.</summary>
    private void Remember(object? sender, FirstChanceExceptionEventArgs thrown)
    {
        if (thrown.Exception is not (Xunit.Sdk.XunitException or AggregateException))
        {
            lastThrown = thrown.Exception;
        }
    }

    [GeneratedRegex(@"'[^']*'|[-+\d.E]+|^[^\n]*?=>")]
    private static partial Regex Particulars();
}

/// <summary>Memory is counted for the whole process, so these tests run while no other does.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
