using System.Text;
using System.Text.Json;
using ClockExchange.Cli;

namespace ClockExchange.Tests.Support;

/// <summary>One run of the program, in this process.</summary>
internal sealed record Run(int Status, string Output, string Error)
{
    public static Run Of(params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var status = Clockx.Run(args, new(output, error, ShowsProgress: false, TestContext.Current.CancellationToken));
        return new(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Runs a command that must succeed.</summary>
    public static Run Done(params string[] args)
    {
        var run = Of(args);
        Assert.True(run.Status == 0, $"Exit status {run.Status}: {run.Error}");
        return run;
    }

    /// <summary>Runs a command with <c>--json</c>, and returns its document.</summary>
    public static JsonElement Json(params string[] args) => JsonElement.Parse(Done([.. args, "--json"]).Output);

    /// <summary>Requires exit status 2, no result, and a message that holds each of these parts.</summary>
    public void AssertRefused(params string[] parts)
    {
        Assert.True(Status == 2, $"Exit status {Status}: {Error}");
        Assert.Empty(Output);
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
    }
}
