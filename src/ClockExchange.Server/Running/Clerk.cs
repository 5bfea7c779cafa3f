using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Running;

/// <summary>The one writer of an auction. It takes requests in their order, and closes each round when it is due.</summary>
internal sealed class Clerk(Recorder recorder, ChannelReader<Request> mailbox, RunnerServices services)
{
    private const int LargestGroup = 1024;
    private const double GraceSeconds = 30;
    private const double FrozenSeconds = 5;

    private readonly Ledger ledger = recorder.Ledger;
    private readonly Auctioneer auctioneer = new(recorder.Ledger, services.Rules, services.Time);

    private DateTimeOffset Now => services.Time.GetUtcNow();

    /// <summary>Works until it is stopped or a write fails, and throws either way.</summary>
    public async Task Work(CancellationToken stop)
    {
        await AllowForOutage();
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            mailbox.TryPeek(out var next);

            if (MeterBids.Answer(ledger, Now) is { } answers)
            {
                await recorder.Commit(answers);
            }
            else if (IsDue(next))
            {
                await (MeterBids.Register(ledger, Now) is { } registrations
                    ? recorder.Commit(registrations)
                    : recorder.Commit(await services.Pricing.Run(() => Close(stop), stop)));
            }
            else
            {
                await Serve(next, stop);
            }
        }
    }

    /// <summary>Whether registration or the round closes before the next request is served.</summary>
    private bool IsDue(Request? next)
    {
        if (ledger.Standing.Deadline is not { } deadline)
        {
            return false;
        }

        // What arrived in time counts, however long it has had to queue.
        var turn = next?.Arrived ?? Now;
        var isHeldOpen = ledger is { Rounds: [], Opened.Sharing.LeastSeconds: > 0 and var seconds }
            && turn < ledger.Opened.At.AddSeconds(seconds);
        return turn >= deadline || (ledger.Awaited == 0 && !isHeldOpen);
    }

    private Task Serve(Request? next, CancellationToken stop) => next switch
    {
        null => Idle(stop),
        Order order => Obey(order),
        _ => CommitGroup(),
    };

    /// <summary>Nobody could answer while the auction had no owner, and that must not count as silence.</summary>
    private async Task AllowForOutage()
    {
        var procedure = ledger.Opened.Procedure;
        var window = ledger.Rounds.Count == 0 ? procedure.RegistrationSeconds : procedure.RoundSeconds;
        var grace = TimeSpan.FromSeconds(Math.Min(window, GraceSeconds));
        if (ledger.Awaited > 0 && ledger.Standing.Deadline - Now < grace / 2)
        {
            await recorder.Commit(new Extended(Now, Now + grace));
        }
    }

    private Entry[] Close(CancellationToken stop)
    {
        var began = services.Time.GetTimestamp();
        try
        {
            var entries = auctioneer.Close(stop);

            // JSON has no infinity. Found only at the commit, one would fail every owner and hold the market for good.
            JsonSerializer.Serialize(Stream.Null, entries.Where(entry => entry is Closed or Settled), Wire.Strict);
            return entries;
        }
        catch (Exception error) when (!stop.IsCancellationRequested)
        {
            // The next owner would fail on the same answers again.
            services.Log.RuleFailed(ledger.Opened.Auction, error);
            return [new Cancelled(
                Now, $"The price rule failed after round {ledger.Rounds.Count}. The server's log has the cause.")];
        }
        finally
        {
            services.Metrics.Priced(services.Time.GetElapsedTime(began));
        }
    }

    private async Task Idle(CancellationToken stop)
    {
        // A timer does not follow a clock that is set, or a machine that sleeps, so it looks at the clock every second.
        var left = (ledger.Standing.Deadline - Now)?.TotalMilliseconds;
        var nap = left is null
            ? Timeout.InfiniteTimeSpan
            : TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling(left.Value), 0, 1000));
        using var alarm = new CancellationTokenSource(nap, services.Time);
        using var stopped = stop.Register(alarm.Cancel);
        var began = Stopwatch.GetTimestamp();
        try
        {
            await mailbox.WaitToReadAsync(alarm.Token);
        }
        catch (OperationCanceledException)
        {
            // The caller looks at the clock and at the stop.
        }

        // A process that was paused has been away too, though nobody took its auctions over.
        if (Stopwatch.GetElapsedTime(began).TotalSeconds > FrozenSeconds)
        {
            await AllowForOutage();
        }
    }

    private async Task Obey(Order order)
    {
        try
        {
            var entries = await order.Decide(ledger, Now);
            order.Reply.SetResult(entries is [] ? ledger.Head : await recorder.Commit(entries));
        }
        catch (RefusalException refusal)
        {
            order.Reply.SetException(refusal);
        }

        // Until here it stays in the mailbox, where a failed write leaves it to be refused with the rest.
        mailbox.TryRead(out _);
    }

    /// <summary>The group commit: all that queued up during the last write becomes one entry and one sync.</summary>
    private async Task CommitGroup()
    {
        var group = Admit();
        try
        {
            if (group.Count > 0)
            {
                var receipt = await recorder.Commit(group[0].Gather(group, Now));
                group.ForEach(sent => sent.Reply.SetResult(receipt));
            }
        }
        catch
        {
            group.ForEach(sent => sent.Reply.SetException(AuctionRunner.Away()));
            throw;
        }
    }

    private List<Submission> Admit()
    {
        var (group, members) = (new List<Submission>(), new HashSet<Guid>());

        // A member's second request waits for the next group, when it can be compared with the first.
        while (group.Count < LargestGroup && mailbox.TryPeek(out var next) && next is Submission sent
            && !(sent.Arrived >= ledger.Standing.Deadline) && members.Add(sent.Member))
        {
            try
            {
                if (sent.Check(ledger) is { } earlier)
                {
                    sent.Reply.SetResult(earlier);
                }
                else
                {
                    group.Add(sent);
                }
            }
            catch (RefusalException refusal)
            {
                sent.Reply.SetException(refusal);
            }

            mailbox.TryRead(out _);
        }

        return group;
    }
}
