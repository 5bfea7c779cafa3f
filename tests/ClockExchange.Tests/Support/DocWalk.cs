using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ClockExchange.Tests.Support;

/// <summary>
/// Runs the <c>sh</c> blocks of a page as its reader would: in order, in one shell, in a folder that holds a copy of the examples.
/// A <c>text</c> block shows lines that the block before it must print. Blocks of other kinds, such as <c>shell</c>, are not run.
/// </summary>
internal sealed partial class DocWalk : IDisposable
{
    private const string FromSource = "dotnet run -c Release --project src/ClockExchange.Cli --";

    /// <summary>Another processor may take another path to a result that is as good.</summary>
    private const double Tolerance = 0.05;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly List<(string Commands, string Shown)> steps = [];

    /// <param name="page">Its path in the checkout.</param>
    /// <param name="adapt">Changes a block's commands, say to another port. One that it makes null is left out.</param>
    public DocWalk(string page, Func<string, string?>? adapt = null)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The commands in the docs need bash.");
        foreach (Match step in Step().Matches(File.ReadAllText(Repository.File(page))))
        {
            var written = step.Groups["commands"].Value.Replace(FromSource, "clockx", StringComparison.Ordinal);
            if ((adapt is null ? written : adapt(written)) is { } commands)
            {
                steps.Add((commands, step.Groups["shown"].Value));
            }
        }

        Assert.NotEmpty(steps);
        Copy(Repository.File("examples"), Folder["examples"]);
    }

    /// <summary>Where the commands run.</summary>
    public TempFolder Folder { get; } = new();

    /// <summary>Requires every command to succeed, and returns what each block printed. Background jobs end with the walk.</summary>
    public async Task<string[]> Run()
    {
        using var logs = new TempFolder();
        var script = "trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT\n"
            + string.Concat(steps.Select((step, k) => $"exec >'{logs[$"{k}"]}' 2>&1\n{step.Commands}\n"));
        var start = new ProcessStartInfo("bash", ["-e", "-o", "pipefail", logs.Write("walk.sh", script)]);
        start.WorkingDirectory = Folder.Root;
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}:{start.Environment["PATH"]}";
        using var shell = Process.Start(start)!;
        try
        {
            await shell.WaitForExitAsync(TestContext.Current.CancellationToken)
                .WaitAsync(Patience, TestContext.Current.CancellationToken);
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }

        string[] printed = [.. steps.Select((_, k) => logs[$"{k}"]).TakeWhile(File.Exists).Select(File.ReadAllText)];
        Assert.True(shell.ExitCode == 0, $"This failed:\n{steps[printed.Length - 1].Commands}\n{printed[^1]}");
        Assert.All(steps.Zip(printed), step => AssertShown(step.First.Shown, step.Second));
        return printed;
    }

    public void Dispose() => Folder.Dispose();

    /// <summary>Requires the shown lines in their order. Others may come between them, which a line of dots stands for.</summary>
    private static void AssertShown(string shown, string printed)
    {
        var lines = printed.Split('\n');
        var next = 0;
        foreach (var wanted in shown.Split('\n').Where(line => line.Trim() is not ("" or "...")))
        {
            next = Array.FindIndex(lines, next, line => IsAlike(wanted, line)) + 1;
            Assert.True(next > 0, $"The page shows\n{wanted}\nbut the command prints\n{printed}");
        }
    }

    private static bool IsAlike(string shown, string printed)
    {
        static string[] Words(string line) => Number().Replace(line, "#").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        static IEnumerable<double> Numbers(string line) =>
            Number().Matches(line).Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture));

        return Words(shown).SequenceEqual(Words(printed))
            && Numbers(shown).Zip(Numbers(printed)).All(pair =>
                Math.Abs(pair.First - pair.Second) <= Tolerance * Math.Max(Math.Abs(pair.First), 1));
    }

    private static void Copy(string from, string to)
    {
        foreach (var file in Directory.EnumerateFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    [GeneratedRegex(@"^```sh\n(?<commands>.*?)^```\n(?:(?:(?!```).)*^```text\n(?<shown>.*?)^```)?",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Step();

    [GeneratedRegex(@"\d+(?:,\d{3})*(?:\.\d+)?")]
    private static partial Regex Number();
}
