using System.Text.Json;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Record;
using ClockExchange.Server.Statements;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>Holds what the database has at the end to what was acknowledged on the way.</summary>
internal sealed class StoryChecks(SimulatedCluster cluster, CommunityStory story)
{
    /// <summary>Returns the awards and all money as text, which must be the same with and without faults.</summary>
    public async Task<string> Run()
    {
        cluster.Calm();
        var summary = new List<object>();
        foreach (var auction in story.Auctions.Values)
        {
            var bills = await cluster.Call(auction, owner => owner.Bills(null));
            await CheckRecord(auction);
            summary.Add(await cluster.Call(auction, owner => owner.Result()));
            summary.Add(bills.Select(bill => new { bill.Total, bill.Due }));
        }

        var statements = await CheckStatements();
        summary.Add(statements.GroupBy(each => each.Name).Select(own => new
        {
            Due = own.Sum(each => each.Due),
            Vat = own.Sum(each => each.Vat),
            Saving = own.Sum(each => each.Saving),
        }));
        Assert.Empty(cluster.Log.Unexplained);
        return JsonSerializer.Serialize(summary, Wire.Strict);
    }

    private static string Describe(Guid member, int round, double[] package, Receipt receipt) =>
        Invariant($"{member} {round} {string.Join(' ', package)} {receipt}");

    private async Task CheckRecord(Guid auction)
    {
        var store = new AuctionStore(cluster.Database);
        var head = await store.Head(auction);
        using var export = new MemoryStream();
        await RecordFile.Write(export, head, store.Read(auction, head.Entry, CancellationToken.None), CancellationToken.None);
        var audit = await Auditor.Audit(export.ToArray());
        Assert.Empty(audit.Findings.SelectMany(finding => finding.Problems ?? []));

        var acknowledged = story.Answers.Where(answer => answer.Auction == auction).ToList();
        var recorded =
            from stored in RecordFile.Read(export.ToArray()).Entries
            let entry = JsonSerializer.Deserialize<Entry>(stored.Content, Wire.Strict) as Answered
            from answer in entry?.Answers ?? []
            where acknowledged.Exists(each => each.Member == answer.Member)
            select Describe(answer.Member, entry.Round, answer.Package, stored.Receipt);
        Assert.NotEmpty(acknowledged);
        string[] promised = [.. acknowledged.Select(each => Describe(each.Member, each.Round, each.Package, each.Receipt))];
        var lost = promised.Except(recorded).FirstOrDefault();
        Assert.True(lost is null, $"An acknowledged answer is not on record: {lost}");
        Assert.Equal(promised.Order(), recorded.Order());
    }

    private async Task<MonthlyStatement[]> CheckStatements()
    {
        foreach (var issued in story.Issued)
        {
            var stored = await cluster.Call(
                services => services.GetRequiredService<StatementIssuer>().Read(story.Market, DayRange.ParseMonth(issued.Month)));
            Assert.Equal(JsonSerializer.Serialize(issued), JsonSerializer.Serialize(stored));
        }

        var statements = await new StatementStore(cluster.Database).Since(story.Market, DateOnly.MinValue);
        var count = story.Issued.Sum(month => month.Members.Length);
        Assert.Equal(Enumerable.Range(1, count), statements.Select(each => (int)each.Number!.Value));

        // A correction is rounded to the Wh, so a smaller change is never billed.
        foreach (var own in statements.GroupBy(each => each.Member))
        {
            var bought = own.Sum(each => each.SharedBought + each.Corrections.Sum(correction => correction.SharedBought));
            Assert.Equal(BoughtByKey(own.Key), bought, tolerance: 1e-3);
        }

        // The community keeps the local fee and nothing else. Each statement and correction may round it by a cent.
        var fees = CommunityStory.LocalFee * story.Members.Sum(BoughtByKey);
        Assert.Equal(fees, (double)statements.Sum(each => each.Due), tolerance: 0.01 * count / 2);
        return statements;
    }

    /// <summary>In each slot, buyers share what was fed in, in proportion to what they drew.</summary>
    private double BoughtByKey(Guid member) => (
        from own in story.Readings.Where(reading => reading.Key.Member == member)
        from slot in Enumerable.Range(0, own.Value.Length)
        where own.Value[slot] > 0
        let all = story.Members.Select(other => story.Readings[(other, own.Key.Day)][slot])
        let drawn = all.Sum(net => Math.Max(net, 0))
        let fedIn = all.Sum(net => Math.Max(-net, 0))
        select own.Value[slot] * Math.Min(1, fedIn / drawn)).Sum();
}
