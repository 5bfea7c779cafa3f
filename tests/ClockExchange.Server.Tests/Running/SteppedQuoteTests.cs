using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Running;

public sealed class SteppedQuoteTests
{
    private const int Rounds = 10;

    [Fact]
    public async Task Only_who_answers_steps_gets_them_and_a_restart_in_any_round_changes_nothing()
    {
        Prosumer[] members =
        [
            new("home-00", new SwitchedLoad(3, [0.22, 0.15, 0.27, 0.2], run: 1, first: 0, last: 3)),
            new("home-01", SlotTrader.Seller([2, 4, 1, 3], [0.12, 0.2, 0.14, 0.16])),
        ];
        var simulated = new Simulator { Options = new() { MaxRounds = Rounds, Tolerance = 0 } }.Run(
            Enumerable.Range(0, 4).Select(slot => new Product("energy", slot, new(0.1, 0.3))),
            members,
            new AutoRule { Seed = 1 },
            Cancellation);
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, Village.Settings with { Rule = "auto", Rounds = Rounds }, 2)).Start();
        await Task.WhenAll(members.Select((member, i) => village.Register(i, member.ToRegistration())));
        for (var round = 1; round <= Rounds; round++)
        {
            var queries = await Task.WhenAll(members.Select((_, i) => village.Query(i, after: round - 1)));
            await (queries[0].Steps is null ? Task.CompletedTask : exchange.Restart());
            Assert.Null(queries[1].Steps);
            await Task.WhenAll(members.Select((member, i) =>
                village[i].Put<Receipt>($"{village.Route}/rounds/{round}/answer", member.AnswerTo(queries[i]))));
        }

        await village.Query(0, after: Rounds);
        var statement = await village.Statement(0);
        Assert.Equal([9, 10], statement.Rounds.Where(round => round.Steps is not null).Select(round => round.Round));
        Assert.Equal(simulated.Awards[0].Package, statement.Award!.Package);
        Assert.Equal(simulated.Awards[0].Payment, statement.Award.Payment);
        await File.WriteAllBytesAsync(exchange.Folder["auction.jsonl"], await village.Export(), Cancellation);
        Run.Done("audit", exchange.Folder["auction.jsonl"]);
    }

    [Fact]
    public async Task A_gap_is_an_amount_and_part_of_the_answer_that_stands()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Start();
        await Refused(Refusal.Invalid, "planAloneGap", village.Register(0, Village.Limits with { PlanAloneGap = -1 }));
        await Task.WhenAll(Enumerable.Range(0, 3).Select(member => village.Register(member)));
        await Refused(Refusal.Conflict, "Another", village.Register(0, Village.Limits with { CaresOnlyForCost = true }));
        await village.Query(0, after: 0);
        Task<Receipt> Send(double gap) => village[0].Put<Receipt>($"{village.Route}/rounds/1/answer", new Answer([1, 1, 1, 1], gap));

        await Refused(Refusal.Invalid, "gap", Send(-0.1));
        var receipt = await Send(0.1);
        await exchange.Restart();

        Assert.Equal(receipt, await Send(0.1));
        await Refused(Refusal.Conflict, "Another answer", Send(0));
    }
}
