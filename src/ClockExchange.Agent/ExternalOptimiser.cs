using System.Diagnostics;
using System.Text.Json;
using ClockExchange.Agent.Mqtt;
using ClockExchange.Protocol;

namespace ClockExchange.Agent;

/// <summary>
/// The member's own program, run once for each auction. It reads one JSON line a message, and writes one a reply. If it fails it
/// is started again for the next message, and always gets the terms first.
/// </summary>
internal sealed class ExternalOptimiser(string command, Terms terms, Action<Statement> conclude, CancellationToken cancellation)
    : IOptimiser
{
    private Process? process;
    private Registration? registration;

    public async Task<Registration> Register(DateTimeOffset deadline)
    {
        if (process is null || registration is null)
        {
            process = Process.Start(Shell(command, OperatingSystem.IsWindows()));
            var message = new { type = "terms", terms.Name, terms.Delivery, terms.Tariff, terms.MaxRounds, terms.PowerLimit, terms.OnNetwork };
            registration = await Ask<Registration>(message, deadline);
        }

        return registration;
    }

    public async Task<Answer> Reply(Query query)
    {
        var deadline = query.Deadline.GetValueOrDefault();
        await Register(deadline);
        return await Ask<Answer>(
            new { type = "query", query.Round, query.Deadline, query.TrialPrices, query.Steps, query.NetworkPrices }, deadline);
    }

    public async Task Conclude(Statement statement, AwardInfo award)
    {
        conclude(statement);
        var deadline = Deadlines.ForAward;
        await Register(deadline);
        var status = await Talk(deadline, async (running, end) =>
        {
            await Tell(running, new { type = "award", statement.ClearingPrices, award }, end);
            running.StandardInput.Close();
            await running.StandardOutput.BaseStream.CopyToAsync(Stream.Null, end);
            await running.WaitForExitAsync(end);
            return running.ExitCode;
        });
        if (status != 0)
        {
            throw new OptimiserException($"The optimiser ended with status {status} after it was given the award.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var ending = process;
        process = null;
        ending?.Kill(entireProcessTree: true);
        await (ending?.WaitForExitAsync(CancellationToken.None) ?? Task.CompletedTask);
    }

    /// <summary>Without /d, cmd first runs the registry's AutoRun commands, whose output would be taken for a reply.</summary>
    internal static ProcessStartInfo Shell(string command, bool isWindows)
    {
        var start = isWindows
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{command}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.Environment.Remove(BiddingAgent.TokenVariable);
        start.Environment.Remove(MqttSettings.PasswordVariable);
        return start;
    }

    private static async Task Tell(Process running, object message, CancellationToken end)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(message, Wire.Strict), (byte)'\n'];
        await running.StandardInput.BaseStream.WriteAsync(line, end);
        await running.StandardInput.BaseStream.FlushAsync(end);
    }

    private Task<T> Ask<T>(object message, DateTimeOffset deadline) => Talk(deadline, async (running, end) =>
    {
        await Tell(running, message, end);
        var line = await running.StandardOutput.ReadLineAsync(end) ?? throw new EndOfStreamException();
        return JsonSerializer.Deserialize<T>(line, Wire.Strict) ?? throw new JsonException("The value is null.");
    });

    private async Task<T> Talk<T>(DateTimeOffset deadline, Func<Process, CancellationToken, Task<T>> exchange)
    {
        using var end = Deadlines.EndAfter(deadline, cancellation);
        try
        {
            return await exchange(process!, end.Token);
        }
        catch (Exception error) when (error is IOException or JsonException or OperationCanceledException)
        {
            await DisposeAsync();
            cancellation.ThrowIfCancellationRequested();
            throw new OptimiserException(error switch
            {
                JsonException json => $"The optimiser's reply is wrong {Wire.Explain(json, typeof(T))}",
                IOException => "The optimiser ended without a reply.",
                _ => "The optimiser did not reply in time. Does it flush its output after each line?",
            });
        }
    }
}
