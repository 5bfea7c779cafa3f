namespace ClockExchange.Tests.Core;

public sealed class SettlementTests
{
    [Fact]
    public void Each_products_traders_share_its_deficit_by_volume()
    {
        // At 4, the 2 bought from the grid at 10 lose 12 on 10 traded, and the 1 sold to it at 0 loses 4 on 5 traded.
        var outcome = Settle(Bidder.Products(3), Bidder.Fixed("a", 6, 2, 0), Bidder.Fixed("b", -4, -3, 0));
        Near([1.2, 0.8, 0], outcome.UnitFees, 1e-12);
        Near([8.8, 7.2], [.. outcome.Awards.Select(award => award.Fee)], 1e-12);
        Near([40.8, -20.8], [.. outcome.Awards.Select(award => award.Payment)], 1e-12);
        Assert.Equal([2, -1, 0], outcome.ExternalPackage);
        Assert.Equal((20, 16, 16), (outcome.ExternalCost, outcome.Deficit, outcome.WelfareLossBound));
        Near(((2 / 10.0) + (1 / 5.0) + 0) / 3, outcome.ImbalanceIndex, 1e-12);
    }

    [Fact]
    public void A_market_in_which_nobody_can_trade_settles_at_zero()
    {
        var outcome = Settle(Bidder.Products(2), Bidder.Fixed("a", 0, 0));
        Assert.Equal((0, 0, 0), (outcome.ImbalanceIndex, outcome.Awards[0].Payment, outcome.ExternalCost));
    }

    [Fact]
    public void The_local_fee_is_owed_only_on_what_came_from_other_members()
    {
        var outcome = Settle([Bidder.Products(1)[0] with { LocalFee = 6 }], Bidder.Fixed("a", 10), Bidder.Fixed("b", -4));
        var buyer = outcome.Awards[0];
        Near([4 * 6, 6 * 6, (10 * 4) + 36, 0], [buyer.LocalFee, buyer.ImportCharge, buyer.Payment, buyer.Fee], 1e-12);
        Near(6 * 10, outcome.Awards.Sum(award => award.Payment), 1e-12);
    }

    private static Outcome Settle(Product[] products, params IBidder[] bidders) =>
        new Simulator { Options = new() { MaxRounds = 1 } }
            .Run(products, bidders, new CceRule { StartPrice = 4 }, TestContext.Current.CancellationToken);
}
