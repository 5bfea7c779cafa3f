using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ClockExchange.ClusterRig;

namespace ClockExchange.Server.Tests.Support;

/// <summary>The program, or another, in a process of its own. It is killed when disposed.</summary>
internal sealed class ClockxProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public ClockxProcess(string program, string folder, IEnumerable<string> args, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(program, args) { WorkingDirectory = folder };
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Locked(() => output.AppendLine(line.Data));
        process.ErrorDataReceived += (_, line) => Locked(() => error.AppendLine(line.Data));
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string Program { get; } = Path.Combine(
        AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "clockx.exe" : "clockx");

    public string Output => Locked(output.ToString);

    public string Error => Locked(error.ToString);

    public static ClockxProcess Start(string folder, params string[] args) => new(Program, folder, args);

    /// <summary>A program on the path. The calling test is skipped where it is not installed.</summary>
    public static string Installed(params string[] names)
    {
        var found = names.Select(name => Daemon.Find(name)).OfType<string>().FirstOrDefault();
        Assert.SkipWhen(found is null, $"{names[0]} is not installed.");
        return found;
    }

    /// <summary>Waits until the process has printed a match, and returns its first group.</summary>
    public async Task<string> Await(string pattern)
    {
        for (var began = Stopwatch.StartNew(); ; await Task.Delay(10, Exchange.Cancellation))
        {
            if (Regex.Match(Output + Error, pattern) is { Success: true } match)
            {
                return match.Groups[1].Value;
            }

            Assert.False(process.HasExited || began.Elapsed > Patience, $"Nothing matches {pattern} in: {Output}{Error}");
        }
    }

    public async Task<int> Exit()
    {
        await process.WaitForExitAsync(Exchange.Cancellation).WaitAsync(Patience, Exchange.Cancellation);
        return process.ExitCode;
    }

    public async Task Succeed() => Assert.True(await Exit() == 0, Error);

    /// <summary>Sends a signal, such as TERM or STOP. The calling test is skipped on Windows.</summary>
    public async Task Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = new ClockxProcess(
            "/bin/sh", ".", ["-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        await kill.Succeed();
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit(Patience);
        process.Dispose();
    }

    private T Locked<T>(Func<T> use)
    {
        lock (output)
        {
            return use();
        }
    }
}
