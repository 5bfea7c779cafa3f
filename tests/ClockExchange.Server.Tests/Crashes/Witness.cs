using System.Collections.Concurrent;
using System.Text.Json;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Tests.Crashes;

/// <summary>
/// Bids in one auction, sends nothing again once it is acknowledged, and then holds the record to its receipts.
/// </summary>
internal sealed class Witness(Village village, Action acknowledged)
{
    private readonly ConcurrentBag<(Guid Member, int Round, double[] Package, Receipt Receipt)> answers = [];

    /// <summary>Returns the result and the bills as text, to be compared with those of an undisturbed auction.</summary>
    public async Task<string> Run(DateOnly day, bool together)
    {
        await village.StartOnce(day);
        await Each(together, async member =>
        {
            await village.Register(member);
            acknowledged();
        });
        for (var query = await village.Query(0, 0); query.Deadline is not null; query = await village.Query(0, query.Round))
        {
            await Each(together, member => Answer(member, query.Round));
        }

        await village.Operator.Send(HttpMethod.Post, $"{village.Route}/bills");
        await village.Read(0, 1, 2, 3, 4);
        await CheckRecord();
        var bills = await village.Bills();
        return JsonSerializer.Serialize(new
        {
            Result = await village.Finish(),
            Bills = bills.Select(bill => new { bill.Total, Corrections = bill.Corrections.Length }),
        });
    }

    private async Task Each(bool together, Func<int, Task> step)
    {
        foreach (var group in Enumerable.Range(0, village.Members.Length).Chunk(together ? village.Members.Length : 1))
        {
            await Task.WhenAll(group.Select(step));
        }
    }

    private async Task Answer(int member, int round)
    {
        var package = Village.Wanted(member, (await village.Query(member, round - 1)).TrialPrices!);
        answers.Add((village.Members[member].Id, round, package, await village.Answer(member, round, package)));
        acknowledged();
    }

    private async Task CheckRecord()
    {
        var export = await village.Export();
        Assert.True((await Auditor.Audit(export)).Passed);
        var recorded =
            from stored in RecordFile.Read(export).Entries
            let entry = JsonSerializer.Deserialize<Entry>(stored.Content, Wire.Strict) as Answered
            from answer in entry?.Answers ?? []
            select Describe((answer.Member, entry.Round, answer.Package, stored.Receipt));
        Assert.Equal(answers.Select(Describe).Order(), recorded.Order());

        static string Describe((Guid Member, int Round, double[] Package, Receipt Receipt) answer) =>
            $"{answer.Member} {answer.Round} {string.Join(' ', answer.Package)} {answer.Receipt}";
    }
}
