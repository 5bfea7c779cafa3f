using System.Diagnostics;
using System.Text.Json;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Running;

/// <summary>The one writer of an auction. It takes requests in their order, and closes each round when it is due.</summary>
internal sealed class Clerk(Recorder recorder, Mailbox mailbox, RunnerServices services)
{
    private const int LargestGroup = 1024;
    private const double GraceSeconds = 30;
    private const double FrozenSeconds = 4;

    private static readonly TimeSpan LongestSleep = TimeSpan.FromHours(1);

    private readonly Ledger ledger = recorder.Ledger;
    private readonly Auctioneer auctioneer = new(recorder.Ledger, services.Rules, services.Time);
    private Seat[] removed = [];

    /// <summary>How long before a deadline an owner must be watching. An outage that ends earlier needs no extension.</summary>
    public static TimeSpan Vigil { get; } = TimeSpan.FromSeconds((GraceSeconds / 2) + FrozenSeconds + 1);

    private DateTimeOffset Now => services.Time.GetUtcNow();

    /// <summary>How many have yet to register or answer, and still can.</summary>
    private int Awaited => ledger.Awaited - removed.Count(ledger.Awaits);

    /// <summary>Until when registration stays open even if nobody is awaited.</summary>
    private DateTimeOffset? HeldUntil =>
        ledger is { Rounds: [], Opened.Sharing.LeastSeconds: > 0 and var seconds } ? ledger.Opened.At.AddSeconds(seconds) : null;

    /// <summary>Works until it is stopped or a write fails, and throws either way.</summary>
    /// <param name="ended">Called at each turn after the auction's end.</param>
    /// <param name="stop">Stops it between two writes.</param>
    public async Task Work(Action ended, CancellationToken stop)
    {
        await NoteRemovals();
        await AllowForOutage();
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var next = mailbox.Next;
            if (ledger.Standing.Deadline is null)
            {
                ended();
            }

            if (MeterBids.Answer(ledger, Now) is { } answers)
            {
                await recorder.Commit(answers);
            }
            else if (IsDue(next))
            {
                await (MeterBids.Register(ledger, removed, Now) is { } registrations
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
        return turn >= deadline || (Awaited == 0 && !(turn < HeldUntil));
    }

    private Task Serve(Request? next, CancellationToken stop) => next switch
    {
        null => Idle(stop),
        Order order => Obey(order),
        Removal removal => Obey(removal),
        _ => CommitGroup(),
    };

    private async Task NoteRemovals() => removed = ledger.Standing.Deadline is null
        ? []
        : Array.ConvertAll(await services.Store.Removed(ledger.Opened), ledger.SeatOf);

    /// <summary>Nobody could answer while the auction had no owner, and that must not count as silence.</summary>
    private async Task AllowForOutage()
    {
        var procedure = ledger.Opened.Procedure;
        var window = ledger.Rounds.Count == 0 ? procedure.RegistrationSeconds : procedure.RoundSeconds;
        var grace = TimeSpan.FromSeconds(Math.Min(window, GraceSeconds));
        if (Awaited > 0 && ledger.Standing.Deadline - Now < grace / 2)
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
        // A timer does not follow a clock that is set, or a machine that sleeps. The timekeeper rings the bell then.
        var now = Now;
        var alarm = Alarm(now);
        var began = Stopwatch.GetTimestamp();
        await mailbox.Bell.Until(() => mailbox.Next is not null || Now >= alarm, alarm - now, stop);

        // A process that was paused has been away too, though nobody took its auctions over.
        if ((Stopwatch.GetElapsedTime(began) - (alarm - now)).TotalSeconds > FrozenSeconds)
        {
            await AllowForOutage();
        }
    }

    /// <summary>Sleep lasts until shortly before the deadline. From then on it comes in seconds, so that a pause is noticed.</summary>
    private DateTimeOffset Alarm(DateTimeOffset now)
    {
        var deadline = ledger.Standing.Deadline;
        var watch = deadline - Vigil > now ? deadline - Vigil : deadline is null ? null : now.AddSeconds(1);
        DateTimeOffset?[] times = [now + LongestSleep, deadline, watch, deadline is not null && Awaited == 0 ? HeldUntil : null];
        return times.Min()!.Value;
    }

    private async Task Obey(Removal removal)
    {
        await NoteRemovals();
        removal.Reply.SetResult(ledger.Head);
        mailbox.RemoveNext();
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
        mailbox.RemoveNext();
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
        while (group.Count < LargestGroup && mailbox.Next is Submission sent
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

            mailbox.RemoveNext();
        }

        return group;
    }
}
