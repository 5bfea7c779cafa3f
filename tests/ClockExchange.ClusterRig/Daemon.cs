using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace ClockExchange.ClusterRig;

/// <summary>A process whose output is kept. It is killed when disposed.</summary>
internal sealed class Daemon : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    // Below the range that outgoing connections use, so that a port stays free while its server restarts.
    private static int lastPort = Random.Shared.Next(20_000, 30_000);

    private readonly ConcurrentQueue<string?> lines = new();

    public Daemon(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process = Process.Start(start)!;
        Process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        Process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        Process.BeginOutputReadLine();
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public string Log => string.Join('\n', lines);

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref lastPort);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try the next.
            }
        }
    }

    /// <summary>A program in one of these folders or on the path, if it is installed.</summary>
    public static string? Find(string name, params string[] folders) => folders
        .Concat(Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [])
        .Select(folder => Path.Combine(folder, name))
        .FirstOrDefault(File.Exists);

    public static async Task Run(ProcessStartInfo start)
    {
        using var daemon = new Daemon(start);
        await daemon.Exit();
        if (daemon.Process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{start.FileName} failed: {daemon.Log}");
        }
    }

    public static async Task Until(string what, Func<Task<bool>> holds)
    {
        for (var began = Stopwatch.StartNew(); !await holds(); await Task.Delay(20))
        {
            if (began.Elapsed > Patience)
            {
                throw new TimeoutException($"Waited in vain until {what}.");
            }
        }
    }

    public int Count(string text) => lines.Count(line => line?.Contains(text, StringComparison.Ordinal) == true);

    public Task Await(string text, int times = 1) => Until($"the log says '{text}'", () => Task.FromResult(
        Count(text) >= times
            || (Process.HasExited ? throw new InvalidOperationException($"The process has ended: {Log}") : false)));

    public Task Signal(string name) => Run(new("/bin/sh", ["-c", Invariant($"kill -{name} {Process.Id}")]));

    public Task Exit() => Process.WaitForExitAsync().WaitAsync(Patience);

    /// <summary>Sends a signal unless the process has ended, and waits until it has.</summary>
    public async Task End(string signal)
    {
        if (!Process.HasExited)
        {
            await Signal(signal);
            await Exit();
        }
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit(Patience);
        Process.Dispose();
    }
}
