using System.Text.Json;

namespace ClockExchange.Tests.Fuzzing.Engine;

/// <summary>What a run of the program owes its user, whatever the input.</summary>
internal static class Verdict
{
    /// <summary>
    /// Runs a command with <c>--json</c>. Returns its result, or null for a clear refusal, and throws on all else.
    /// </summary>
    public static JsonElement? Of(string command, string path, params string[] flags) =>
        Of(Run.Of([command, path, .. flags, "--json"]), $"{command} {string.Join(' ', flags)}");

    /// <summary>JSON has no way to write NaN or infinity, so a document that parses holds neither.</summary>
    public static JsonElement? Of(Run run, string label) => IsDone(run, label) ? JsonElement.Parse(run.Output) : null;

    public static bool IsDone(Run run, string label)
    {
        void Require(bool holds, string fault) => Assert.True(holds, $"{label} => {fault}: {run.Error}");

        var lines = run.Error.Split(Environment.NewLine);
        Require(run.Status is 0 or 2, $"exit status {run.Status}");
        Require(!lines.Any(line => line.Any(char.IsControl)), "a control character reaches the terminal");
        Require(lines.All(line => line.Length < 4000), "a message floods the terminal");
        Require(run.Status == 0 || run.Output.Length == 0, "a refusal comes with a result");
        Require(run.Status == 0 || lines.Any(NamesItsSource), "a refusal names no file or flag");
        return run.Status == 0;
    }

    private static bool NamesItsSource(string line) =>
        line.StartsWith("error: ", StringComparison.Ordinal)
            && (line.Contains(Path.DirectorySeparatorChar) || line.Contains("--"));
}
