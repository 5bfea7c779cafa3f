using ClockExchange.Server.Audit;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Running;

public sealed class RoundTests
{
    [Theory]
    [InlineData("cce")]
    [InlineData("auto")]
    public async Task A_silent_member_stalls_nothing_and_is_bound_to_nothing(string rule)
    {
        var time = new FakeTimeProvider();
        await using var exchange = await Start(time);
        var village = await (await Village.Found(exchange, Village.Settings with { Rule = rule }, size: 4)).Start();
        await Task.WhenAll(village.Register(0), village.Register(1), village.Register(2));
        time.Advance(TimeSpan.FromSeconds(299));
        Assert.Equal(Phase.Registering, (await village.Progress()).Status);
        time.Advance(TimeSpan.FromSeconds(1));
        await Refused(Refusal.Late, "Registration", village.Register(3));
        await Refused(Refusal.NotRegistered, "registered", village.Answer(3, 1, 0, 0, 0, 0));

        for (var round = 1; round <= 3; round++)
        {
            await Task.WhenAll(village.Answer(0, round), village.Answer(1, round));
            Assert.Equal([true, true, false, false], (await village.Progress()).Members.Select(member => member.Answered));
            time.Advance(TimeSpan.FromSeconds(60));
            await Refused(Refusal.Late, $"Round {round} has closed", village.Answer(2, round, 1, 1, 1, 1));
        }

        var silent = (await village.Statement(2)).Award!;
        Assert.Equal([0, 0, 0, 0], silent.Package);
        Assert.Equal((0, 0), (silent.Payment, silent.Shares.Length));
        Assert.Null((await village.Statement(3)).Award);
        Assert.Contains((await village.Statement(0)).Award!.Package, volume => volume != 0);
    }

    [Fact]
    public async Task A_removed_member_holds_up_neither_registration_nor_any_round()
    {
        await using var exchange = await Start(new FakeTimeProvider());
        var village = await (await Village.Found(exchange, size: 4)).Start();
        Task Remove(int i) => village.Operator.Send(HttpMethod.Delete, $"markets/{village.Market}/members/{village.Members[i].Id}");
        await Task.WhenAll(village.Register(0), village.Register(1), village.Register(2));

        await Remove(3);
        await Task.WhenAll(village.Answer(0, 1), village.Answer(2, 1));
        await Remove(2);
        Assert.Equal(1, (await village.Query(0, after: 0)).Round);
        await village.Answer(1, 1);
        await exchange.Restart();
        await Task.WhenAll(village.Answer(0, 2), village.Answer(1, 2));
        await village.Answer(0, 3);
        await Remove(1);

        Assert.Equal(Phase.Settled, (await village.Query(0, after: 3)).Status);
        Assert.Equal([3, 2, 1], (await village.Progress()).Rounds.Select(round => round.Answers));
        Assert.True((await Auditor.Audit(await village.Export())).Passed);
    }

    /// <summary>The API refuses such prices, so they go straight to the store.</summary>
    [Fact]
    public async Task A_result_that_JSON_cannot_hold_cancels_its_auction_and_frees_the_market()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Village.Firm with { Rounds = 1 }, size: 1);
        var store = exchange.Server.Services.GetRequiredService<AuctionStore>();
        await (await village.Start()).Cancel();
        var usual = (await store.Summarise((await store.OfDays(village.Market, Village.Day, Village.Day))[Village.Day])).Opened;
        ProductInfo[] products = [.. usual.Delivery.Products.Select(product => product with { Import = 4e307, Export = 3e307 })];
        village.Auction = Guid.NewGuid();
        await store.Create(usual with { Auction = village.Auction, Delivery = usual.Delivery with { Products = products } });
        await village.Register(0);
        await village.Query(0, after: 0);

        await village.Answer(0, 1, 5, 5, 5, 5);

        Assert.Equal(Phase.Cancelled, (await village.Query(0, after: 1)).Status);
        Assert.Contains("infinity", exchange.Log.Text, StringComparison.Ordinal);
        Assert.Single((await (await village.Open()).Finish()).Members);
    }

    [Fact]
    public async Task A_repeated_answer_counts_once_and_another_is_refused()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();

        var receipts = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => village.Answer(0, 1, 1, 2, 3, 4)));
        await Refused(Refusal.Conflict, "Another answer to round 1", village.Answer(0, 1, 1, 2, 3, 4.5));
        await Refused(
            Refusal.Conflict, "Another registration", village.Register(0, Village.Limits with { AcceptsMixes = false }));
        await Task.WhenAll(village.Answer(1, 1, 0, 0, 0, 0), village.Answer(2, 1, 0, 0, 0, -1), village.Register(0));
        await village.Query(0, after: 1);

        Assert.Equal(Assert.Single(receipts.Distinct()), await village.Answer(0, 1, 1, 2, 3, 4));
        var first = (await village.Progress()).Rounds[0];
        Assert.Equal([1, 2, 3, 3], first.ExcessDemand!);
    }

    [Fact]
    public async Task What_does_not_fit_is_refused_with_the_reason_and_can_be_put_right()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, size: 1)).Start();
        await Refused(
            Refusal.Invalid, "least must have 4 numbers, but has 1", village.Register(0, Village.Limits with { Least = [0] }));
        await Refused(
            Refusal.Invalid, "least[1] is above most[1]", village.Register(0, Village.Limits with { Least = [0, 6, 0, 0] }));
        await Refused(
            Refusal.Invalid, "most[0] must be from", village.Register(0, Village.Limits with { Most = [1e300, 0, 0, 0] }));
        await Refused(
            Refusal.OutOfLimits, "planAlone[3] is 9", village.Register(0, Village.Limits with { PlanAlone = [0, 0, 0, 9] }));
        await village.Register(0);

        await Refused(Refusal.NotOpen, "Round 2 has not been announced", village.Answer(0, 2, 0, 0, 0, 0));
        await Refused(Refusal.Invalid, "package must have 4 numbers, but has 2", village.Answer(0, 1, 0, 0));
        await Refused(
            Refusal.OutOfLimits, "is -5.1, outside the limits of -5 to 5 for energy-3", village.Answer(0, 1, 0, 0, -5.1, 0));
        await Refused(Refusal.NotSettled, "not been settled", village[0].Get<MemberBill>($"{village.Route}/bill"));
        Assert.Single((await village.Finish()).Members);
    }

    [Fact]
    public async Task Cancelling_wakes_those_who_wait_and_frees_the_day()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        var waiting = village.Query(1, after: 1);
        await village.Cancel();
        await village.Cancel();

        Assert.Equal((Phase.Cancelled, null), ((await waiting).Status, (await waiting).TrialPrices));
        await Refused(Refusal.Late, "closed", village.Answer(0, 1, 0, 0, 0, 0));
        await Refused(Refusal.NotSettled, "cancelled", village.Operator.Get<AuctionResult>($"{village.Route}/result"));
        await (await village.Open()).Finish();
        await Refused(Refusal.Late, "awards stand", village.Cancel());
    }

    [Fact]
    public async Task An_auction_for_which_nobody_registers_ends()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, Village.Settings with { RegistrationSeconds = 0.1 })).Start();
        Assert.Equal("No member registered in time.", (await village.Query(0, after: 0)).Reason);
    }

    [Fact]
    public async Task A_rule_that_fails_cancels_its_auction()
    {
        await using var exchange = await Start(_ => new CceRule { StartPrice = double.NaN });
        var village = await (await Village.Found(exchange)).Open();
        Assert.StartsWith("The price rule failed", (await village.Progress()).Reason, StringComparison.Ordinal);
        Assert.Contains("must give a number", exchange.Log.Text, StringComparison.Ordinal);
    }
}
