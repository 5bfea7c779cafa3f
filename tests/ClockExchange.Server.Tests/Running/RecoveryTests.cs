using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Running;

public sealed class RecoveryTests
{
    [Fact]
    public async Task Recovery_takes_prices_from_the_record_even_if_the_rule_now_says_otherwise()
    {
        var start = 0.11;
        await using var exchange = await Start(_ => new CceRule { StartPrice = start, Step = start / 100 });
        var village = await (await Village.Found(exchange, Village.Settings with { Rounds = 2 }, size: 2)).Open();
        await Task.WhenAll(village.Answer(0, 1), village.Answer(1, 1));
        var receipt = await village.Answer(0, 2);
        var before = (await village.Progress()).Rounds.Select(round => round.TrialPrices).ToList();

        await exchange.Restart(() => start = 0.29);

        Assert.Equal(receipt, await village.Answer(0, 2));
        await village.Answer(1, 2);
        await village.Query(0, after: 2);
        var result = await village.Finish();
        Assert.Equal(before, (await village.Progress()).Rounds.Select(round => round.TrialPrices));
        Assert.Equal(before[result.BestRound - 1], result.Prices);
    }

    [Fact]
    public async Task An_outage_past_the_deadline_silences_nobody_and_stalls_nothing()
    {
        var time = new FakeTimeProvider();
        await using var exchange = await Start(time);
        var village = await (await Village.Found(exchange)).Open();

        await exchange.Restart(() => time.Advance(TimeSpan.FromHours(1)));

        await village.Answer(0, 1);
        Assert.Equal(time.GetUtcNow().AddSeconds(30), (await village.Progress()).Deadline);
        time.Advance(TimeSpan.FromSeconds(30));
        await Refused(Refusal.Late, "closed", village.Answer(1, 1, 0, 0, 0, 0));
    }

    [Fact]
    public async Task An_owner_that_was_replaced_acknowledges_nothing()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        await using var rival = new AuctionRunner(
            village.Auction, exchange.Server.Services.GetRequiredService<RunnerServices>(), Cancellation);
        await rival.Answer(village.Members[0].Id, 1, new([1, 1, 1, 1]));

        await Refused(Refusal.Unavailable, "again", village.Answer(0, 1, 2, 2, 2, 2));
        await Refused(Refusal.Conflict, "Another answer", village.Answer(0, 1, 2, 2, 2, 2));
        await Refused(Refusal.Unavailable, "again", rival.Answer(village.Members[1].Id, 1, new([1, 1, 1, 1])));
    }

    [Fact]
    public async Task An_owner_that_was_replaced_finds_that_out_without_a_write()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        var owner = (AuctionRunner)exchange.Server.Services.GetRequiredService<IAuctionOwners>().Of(village.Auction);
        var notYet = new RefusalException(Refusal.NotOpen, "Round 2 is not open yet.");
        Assert.Same(notYet, await owner.Recheck(notYet));

        await exchange.Server.Services.GetRequiredService<AuctionStore>().Claim(village.Auction);

        Assert.Equal((Refusal.Unavailable, true), ((await owner.Recheck(notYet)).Code, owner.Stopped));
    }

    [Theory]
    [InlineData("UPDATE Entries SET Content = CAST(replace(Content, '[1.25', '[1.35') AS BLOB)", "entry 4 does not match its hash")]
    [InlineData("DELETE FROM Entries WHERE Number = 2", "entry 2 is missing")]
    [InlineData("DELETE FROM Entries WHERE Number >= 6", "entry 6 of 6 is missing")]
    public async Task A_damaged_record_stops_that_auction_and_no_other(string damage, string reason)
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, size: 1)).Open();
        await village.Answer(0, 1, 1.25, 0, 0, 0);
        await village.Query(0, after: 1);
        await exchange.Server.Services.GetRequiredService<Database>().Read(db => db.Database.ExecuteSqlRawAsync(damage));
        var other = await (await Village.Found(exchange)).Open();

        await exchange.Restart();

        await Refused(Refusal.RecordDamaged, reason, village.Answer(0, 2, 0, 0, 0, 0));
        await Refused(Refusal.RecordDamaged, reason, village.Progress());
        Assert.Equal(Phase.Damaged, (await village.Operator.Get<AuctionInfo[]>($"markets/{village.Market}/auctions"))[0].Status);
        Assert.Contains(reason, exchange.Log.Text, StringComparison.Ordinal);
        await other.Finish();
        await (await village.Open()).Finish();
    }
}
