using System.Text.Json;
using ClockExchange.ClusterRig;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Cluster;

public enum Fault
{
    NodeKilled,
    NodePaused,
    NodeStopped,
    PostgresCrashed,
    RedisKilled,
    RedisEmptied,
}

/// <summary>Fifty auctions on two nodes, which suffer faults while every auction is in the middle of a round.</summary>
internal sealed class FaultRun(LocalPostgres postgres, LocalRedis redis, LocalCluster cluster, string database)
{
    private const int Auctions = 50;

    private readonly ExchangeClient operating = cluster.As(cluster.Token, Cancellation);

    public async Task Run(Fault[] faults, int members, MarketSettings settings)
    {
        var control = await Crowd.Found(cluster, Crowd.Kinds, members, settings, Cancellation);
        await control.Start();
        await control.Finish();

        var (crowd, stride) =
            (await Crowd.Found(cluster, Auctions, members, settings, Cancellation), settings.Rounds / faults.Length);
        crowd.HeldAt = 1;
        await crowd.Start();
        foreach (var (stage, fault) in faults.Index())
        {
            // The fault falls among answers on their way, and no auction can end before it is over.
            crowd.HeldAt = (stage + 1) * stride;
            await crowd.Reach(crowd.HeldAt - (stride / 2), share: 0.2);
            await Suffer(fault, () => crowd.Reach(crowd.HeldAt));
            TestContext.Current.TestOutputHelper?.WriteLine($"{DateTime.UtcNow:T} {fault}");
        }

        await crowd.Finish();
        using var stored = new PostgresDatabase(database);
        foreach (var community in crowd.Communities)
        {
            await Check(community, new(stored), settings.Rounds);
            Assert.Equal(await Outcome(control.Communities[community.Kind]), await Outcome(community));
        }
    }

    /// <param name="fault">What goes wrong.</param>
    /// <param name="progress">Ends when every auction has moved on.</param>
    private async Task Suffer(Fault fault, Func<Task> progress)
    {
        int[] joins = [.. cluster.Nodes.Select(node => node.Count(LocalCluster.Ready))];
        Task Rejoined(int node) => cluster[node].Await(LocalCluster.Ready, joins[node] + 1);
        switch (fault)
        {
            case Fault.NodeKilled:
                await KillAmidDeadlines();
                await progress();
                await cluster.Start(1);
                break;
            case Fault.NodePaused:
                await cluster[0].Signal("STOP");
                await progress();
                await cluster[0].Signal("CONT");
                await Rejoined(0);
                break;
            case Fault.NodeStopped:
                await cluster[1].End("TERM");
                Assert.Equal(0, cluster[1].Process.ExitCode);
                await Task.WhenAll(progress(), cluster.Start(1));
                break;
            case Fault.PostgresCrashed:
                await postgres.Crash();
                await Task.Delay(2000, Cancellation);
                await postgres.Start();
                await progress();
                break;
            case Fault.RedisKilled:
                redis.Kill();
                await Task.WhenAll(progress(), Task.Delay(2000, Cancellation));
                await redis.Start();
                break;
            case Fault.RedisEmptied:
                redis.Kill(loseData: true);
                await redis.Start();
                await Task.WhenAll(Rejoined(0), Rejoined(1), progress());
                break;
        }
    }

    /// <summary>
    /// Deadlines and daily starts fall due while their owner is dead. No request touches them, and yet each is kept.
    /// </summary>
    private async Task KillAmidDeadlines()
    {
        var deserted = Crowd.Settings with { RegistrationSeconds = 2, DailyAt = "00:00" };
        var markets = (await Crowd.Found(cluster, 8, 1, deserted, Cancellation)).Communities.Select(one => one.Market).ToArray();
        await Task.WhenAll(markets[..6].Select(market => operating.Post<AuctionInfo>($"markets/{market}/auctions")));
        using var stored = new PostgresDatabase(database);
        var store = new MarketStore(stored);
        await Task.WhenAll(markets[6..].Select(
            async market => await store.Reschedule(await store.Get(market), DateTimeOffset.UtcNow.AddSeconds(3))));
        await Task.Delay(1100, Cancellation);

        await cluster[1].End("KILL");

        foreach (var market in markets)
        {
            await Daemon.Until("a deserted auction ends", async () =>
                await Bidder.Repeat(
                    () => operating.Get<AuctionInfo[]>($"markets/{market}/auctions")) is [{ Status: Phase.Cancelled }, ..]);
        }
    }

    /// <summary>
    /// The export passes the audit, and the record holds each receipt, each answer, and the prices that it answered.
    /// </summary>
    private async Task Check(Community community, AuctionStore store, int rounds)
    {
        using var folder = new TempFolder();
        var export = await Bidder.Repeat(() => operating.Send(HttpMethod.Get, $"auctions/{community.Auction}/record"));
        await File.WriteAllBytesAsync(folder["auction.jsonl"], export, Cancellation);
        ClockExchange.Tests.Support.Run.Done(
            "audit", folder["auction.jsonl"], "--hash", community.Members[0].Answers[^1].Receipt.Hash);

        var head = await store.Head(community.Auction);
        var ledger = await Ledger.Read(store.Read(community.Auction, head.Entry, Cancellation), head);
        Assert.Equal(Phase.Settled, ledger.Standing.Status);
        foreach (var member in community.Members)
        {
            var seat = ledger.SeatOf(member.Id);
            var recorded = Views.Statement(ledger, seat).Rounds;
            Assert.Equal(Enumerable.Range(1, rounds), member.Answers.Select(answer => answer.Round));
            Assert.Equal(member.Answers.Select(answer => answer.Prices), recorded.Select(round => round.TrialPrices));
            Assert.Equal(member.Answers.Select(answer => answer.Package), recorded.Select(round => round.Package));
            Assert.All(member.Answers, answer => Assert.Equal(answer.Receipt, seat.Answers[answer.Round].Receipt));
        }
    }

    private async Task<string> Outcome(Community community)
    {
        var result = await Bidder.Repeat(() => operating.Get<AuctionResult>($"auctions/{community.Auction}/result"));
        return JsonSerializer.Serialize(
            result with { Members = [.. result.Members.Select(award => award with { Member = default })] });
    }
}
