using System.Text;
using ClockExchange.Billing;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Homes;

public sealed class TariffTests
{
    [Fact]
    public async Task Before_any_auction_it_is_the_members_tariff_in_the_form_of_evcc_across_a_change_of_the_clocks()
    {
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 10, 23, 22, 30, 0, TimeSpan.Zero)));
        var village = await Village.Found(exchange, Village.Settings with { SlotMinutes = 60, Grid = new([0.2, 0.3], [0.1]) });
        await exchange.Operator.Send(
            HttpMethod.Put, $"markets/{village.Market}/members/{village.Members[1].Id}/tariffs/2026-10-26", new Tariff([0.4], [0]));

        var rates = await village[0].Get<PriceRate[]>("me/tariff");

        Assert.StartsWith(
            """[{"start":"2026-10-23T22:00:00Z","end":"2026-10-23T23:00:00Z","value":0.2},""",
            Encoding.UTF8.GetString(await village[0].Send(HttpMethod.Get, "me/tariff?side=import")),
            StringComparison.Ordinal);
        Assert.Equal(rates.Skip(1).Select(rate => rate.Start), rates.SkipLast(1).Select(rate => rate.End));
        Assert.Equal([12 + 13, 12 + 12], rates.CountBy(rate => rate.Value).Select(price => price.Value));
        Assert.Equal(
            [.. Enumerable.Repeat(0.1, 49), .. new double[24]],
            (await village[1].Get<PriceRate[]>("me/tariff?side=export")).Select(rate => rate.Value));
        await Refused(Refusal.Invalid, "import or export", village[0].Get<PriceRate[]>("me/tariff?side=both"));
    }

    [Fact]
    public async Task It_never_shows_a_trial_price_and_shows_the_clearing_price_where_the_award_trades()
    {
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 6, 20, 9, 0, 0, TimeSpan.Zero)));
        var village = await (await Village.Found(exchange, Village.Settings with { LocalFee = [0.01] })).Open();
        async Task<double[]> Tomorrow(string side) =>
            [.. (await village[0].Get<PriceRate[]>($"me/tariff?side={side}")).Skip(4).Select(rate => rate.Value)];
        Assert.Equal(Enumerable.Repeat(0.3, 4), await Tomorrow("import"));

        var result = await village.Finish();

        var award = result.Members[0].Package;
        Assert.True(award.Min() < 0 && award.Max() > 0);
        Assert.Equal(result.Prices.Select((price, slot) => award[slot] > 0 ? price + 0.01 : 0.3), await Tomorrow("import"));
        Assert.Equal(result.Prices.Select((price, slot) => award[slot] < 0 ? price : 0.1), await Tomorrow("export"));
    }

    [Theory]
    [InlineData(SettlementRule.Firm, null)]
    [InlineData(SettlementRule.Posted, 0.15)]
    public async Task Where_energy_is_shared_a_member_that_did_not_bid_gets_the_markets_price_too(SettlementRule rule, double? price)
    {
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 6, 20, 9, 0, 0, TimeSpan.Zero)));
        var settings = Village.Settings with { Settlement = rule, Price = price is null ? null : [price.Value], LocalFee = [0.01] };
        var village = await Village.Found(exchange, settings);
        var passive = new MemberSettings("passive", MeterOnly: true);
        var token = (await exchange.Operator.Post<Enrolment>($"markets/{village.Market}/members", passive)).Token;
        var result = await (await village.Open()).Finish();

        var rates = await exchange.As(token).Get<PriceRate[]>("me/tariff");

        Assert.Contains(result.Prices, clearing => clearing < 0.28);
        Near([.. result.Prices.Select(clearing => clearing < 0.28 ? (price ?? clearing) + 0.01 : 0.3)], [.. rates[4..].Select(rate => rate.Value)], 1e-9);
    }

    [Fact]
    public async Task A_new_read_only_token_replaces_the_last_and_stays_read_only_after_a_restart()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange);
        var request = new TokenRequest(village.Market, village.Members[0].Id, ReadOnly: true);
        var first = exchange.As((await exchange.Operator.Post<TokenInfo>("tokens", request)).Token!);
        var neighbours = exchange.As((await village[1].Post<TokenInfo>("me/tariff-token")).Token!);
        await Refused(Refusal.Forbidden, "only read", first.Post<TokenInfo>("me/tariff-token"));
        await Refused(Refusal.Invalid, "read-only", exchange.Operator.Post<TokenInfo>("tokens", request with { Member = null }));

        var second = exchange.As((await village[0].Post<TokenInfo>("me/tariff-token")).Token!);
        await Refused(Refusal.Unauthenticated, "valid token", first.Get<PriceRate[]>("me/tariff"));
        await exchange.Restart();

        Assert.NotEmpty(await second.Get<PriceRate[]>("me/tariff"));
        await Refused(Refusal.Forbidden, "only read", second.Get<AuctionInfo[]>($"markets/{village.Market}/auctions"));
        await village[0].Send(HttpMethod.Delete, "me/tariff-token");
        await Refused(Refusal.Unauthenticated, "valid token", second.Get<PriceRate[]>("me/tariff"));
        Assert.NotEmpty(await neighbours.Get<PriceRate[]>("me/tariff"));
    }
}
