namespace ClockExchange.Tests.Core;

public sealed class AuctionTests
{
    private static readonly Market Pair = new(Bidder.Products(1), [new("buyer", new([0], [10])), new("seller", new([-10], [0]))]);

    [Fact]
    public void Cce_steps_along_the_excess_demand_and_stays_in_the_band()
    {
        var auction = new Auction(Pair, new CceRule { Step = 0.5 });
        Play(auction, 6, -2);
        Assert.Equal(5 + (0.5 * 4), auction.Prices[0]);
        Play(auction, 1, -3);
        Near(7 - (0.5 / Math.Pow(2, 0.6) * 2), auction.Prices[0], 1e-12);

        var eager = new Auction(Pair, new CceRule { Step = 100 });
        Play(eager, 6, -2);
        Assert.Equal(10, eager.Prices[0]);
    }

    [Fact]
    public void The_default_step_is_four_bands_over_the_volume_range()
    {
        var auction = new Auction(Pair, new CceRule());
        Play(auction, 2, -1);
        Assert.Equal(5 + (4 * 10 / 20.0), auction.Prices[0]);
    }

    [Fact]
    public void A_rounding_error_past_a_tiny_limit_leaves_the_imbalance_index_finite()
    {
        var auction = new Auction(new(Bidder.Products(1), [new("speck", new([0], [double.Epsilon]))]), new CceRule());
        auction.Submit(0, [1e-12]);
        Assert.Equal(1, auction.CloseRound(TestContext.Current.CancellationToken).ImbalanceIndex);
    }

    [Fact]
    public void The_best_round_is_awarded_and_not_the_last()
    {
        var auction = new Auction(Pair, new CceRule(), new() { MaxRounds = 3 });
        Play(auction, 6, -2);
        Play(auction, 3, -4);
        Play(auction, 9, -1);
        Assert.Equal(
            (AuctionStatus.RoundLimit, 2, 0.05), (auction.Status, auction.Outcome!.BestRound, auction.Outcome.ImbalanceIndex));
        Assert.Equal([3, -4], auction.Outcome.Awards.Select(award => award.Package[0]));
        Assert.Equal(auction.Rounds[1].Prices, auction.Outcome.Prices);
    }

    [Theory]
    [InlineData(0.01, AuctionStatus.Converged)]
    [InlineData(0, AuctionStatus.Open)]
    public void A_balanced_round_stops_it_unless_the_tolerance_is_zero(double tolerance, AuctionStatus status)
    {
        var auction = new Auction(Pair, new CceRule(), new() { Tolerance = tolerance });
        Play(auction, 3, -3);
        Assert.Equal(status, auction.Status);
    }

    [Theory]
    [InlineData(11)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void An_answer_outside_the_limits_is_refused(double volume) => Assert.Contains(
        "'buyer'", Assert.Throws<ArgumentException>(() => new Auction(Pair, new CceRule()).Submit(0, [volume])).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_round_waits_for_every_member_and_silence_never_looks_balanced()
    {
        var auction = new Auction(Pair, new CceRule(), new() { MaxRounds = 2 });
        auction.Pass(0);
        Assert.Throws<InvalidOperationException>(() => auction.CloseRound(TestContext.Current.CancellationToken));
        auction.Pass(1);
        auction.CloseRound(TestContext.Current.CancellationToken);
        Play(auction, 6, -2);
        Assert.Equal(2, auction.Outcome!.BestRound);
    }

    [Fact]
    public void A_cancelled_auction_awards_nothing()
    {
        var auction = new Auction(Pair, new CceRule());
        auction.Cancel();
        Assert.Equal((AuctionStatus.Cancelled, null), (auction.Status, auction.Outcome));
        Assert.Throws<InvalidOperationException>(() => auction.Submit(0, [1]));

        using var interrupt = new CancellationTokenSource();
        var simulator = new Simulator { RoundClosed = _ => interrupt.Cancel() };
        Assert.Throws<OperationCanceledException>(
            () => simulator.Run(Bidder.Products(1), [Bidder.Fixed("a", 1)], new CceRule(), interrupt.Token));
    }

    [Fact]
    public void A_market_refuses_repeated_names_and_limits_for_other_products()
    {
        Assert.Throws<ArgumentException>(() => new Market(Bidder.Products(1), [Pair.Members[0], Pair.Members[0]]));
        Assert.Throws<ArgumentException>(() => new Market(Bidder.Products(2), Pair.Members));
    }

    [Fact]
    public void The_market_cannot_name_a_device() => Assert.DoesNotContain(
        typeof(Auction).Assembly.GetReferencedAssemblies(), assembly =>
            assembly.Name!.StartsWith("ClockExchange", StringComparison.Ordinal));

    private static void Play(Auction auction, double bought, double sold)
    {
        auction.Submit(0, [bought]);
        auction.Submit(1, [sold]);
        auction.CloseRound(TestContext.Current.CancellationToken);
    }
}
