using ClockExchange.Network;
using ClockExchange.Networks;

namespace ClockExchange.Tests.Core;

/// <summary>Cars behind one transformer, which charge in the first, cheaper hour or in the second.</summary>
public sealed class NetworkAuctionTests
{
    private static readonly Product[] Products = [new("energy", 0, new(0.05, 0.2)), new("energy", 1, new(0.05, 0.3))];

    [Fact]
    public void The_cheap_hour_is_filled_to_the_limit_and_no_further()
    {
        var outcome = Clear(kilovoltAmperes: 25, new Car("a"), new Car("b"), new Car("c"), new Car("d"));
        Assert.NotEqual(AuctionStatus.Overloaded, outcome.Status);
        Near([25, 15], outcome.ExternalPackage, 1e-3);
        Assert.All(outcome.Awards, award => Assert.Equal(award.Package, award.Network!.Meter, EqualityComparer<double>.Default));

        // The limit's price makes the two hours equally dear.
        var place = outcome.Awards[0].Network!.Prices;
        Near(outcome.Prices[1] + place[1], outcome.Prices[0] + place[0], 0.01);
    }

    [Theory]
    [InlineData(25)]
    [InlineData(12)]
    public void All_that_the_network_s_prices_collect_goes_back(double kilovoltAmperes)
    {
        var outcome = Clear(kilovoltAmperes, new Car("a"), new Car("b"), new Car("c"), new Car("d"));
        var collected = outcome.Awards.Sum(award => award.Network!.Charge);
        Assert.True(collected > 1);
        Near(collected, outcome.Awards.Sum(award => award.Network!.Refund), 1e-9);
        Near(outcome.ExternalCost, outcome.Awards.Sum(award => award.Payment), 1e-9);
        Assert.All(outcome.Rounds, round => Assert.Equal(Products.Length, round.Prices.Length));
    }

    [Fact]
    public void An_overload_that_cannot_be_avoided_is_spread_evenly()
    {
        var outcome = Clear(kilovoltAmperes: 12, new Car("a"), new Car("b"), new Car("c"), new Car("d"));
        Assert.Equal(AuctionStatus.Overloaded, outcome.Status);
        Assert.Null(outcome.WelfareLossBound);
        Near([20, 20], outcome.ExternalPackage, 0.06);
    }

    [Fact]
    public void Cars_that_cannot_mix_take_turns()
    {
        Car[] cars = [.. "abcd".Select((name, i) => new Car($"{name}", energy: 9 + (0.5 * i), mixes: false))];
        var outcome = Clear(kilovoltAmperes: 25, cars);
        Assert.All(outcome.ExternalPackage, volume => Assert.InRange(volume, 15, 25));
        Assert.All(outcome.Awards, award => Assert.Single(award.Shares));
    }

    [Fact]
    public void A_silent_member_is_taken_to_run_its_plan_alone()
    {
        Car[] cars = [new("a"), new("b"), new("c")];
        var metering = new Metering(new(Products, cars.Select(Member.Of)), Transformer(15, cars));
        var auction = new Auction(metering.Market, new AutoRule(), new() { MaxRounds = 20 });
        while (auction.Outcome is null)
        {
            Simulator.AskAll(auction, [.. cars.Select(metering.Seat)], 1, TestContext.Current.CancellationToken);
            auction.Pass(2);
            auction.CloseRound(TestContext.Current.CancellationToken);
        }

        Near([5, 15], auction.Outcome.ExternalPackage, 1e-3);
        Near([10, 0], auction.Outcome.Awards[2].Network!.Meter, 0);
        Assert.Equal(0, auction.Outcome.Awards[2].Payment);
    }

    [Fact]
    public void A_network_of_other_members_is_refused() => Assert.Throws<ArgumentException>(() => new Simulator().RunWithin(
        Transformer(10, [new("b")]), Products, [new Car("a")], new AutoRule(), TestContext.Current.CancellationToken));

    private static Outcome Clear(double kilovoltAmperes, params Car[] cars) =>
        new Simulator { Options = new() { MaxRounds = 20 } }.RunWithin(
            Transformer(kilovoltAmperes, cars), Products, cars, new AutoRule(), TestContext.Current.CancellationToken);

    private static NetworkDay Transformer(double kilovoltAmperes, Car[] cars)
    {
        ImmutableArray<string> names = [.. cars.Select(car => car.Name)];
        var buses = names.ToDictionary(name => name, _ => (Bus?)null);
        return new(new(2, 1, buses) { Groups = [new("transformer", kilovoltAmperes, names, [0, 0])] }, names);
    }

    private sealed class Car(string name, double energy = 10, bool mixes = true) : IBidder
    {
        public string Name => name;

        public VolumeLimits Limits => new([0, 0], [energy, energy]);

        public bool AcceptsMixes => mixes;

        public PlanAlone Alone => new([energy, 0], [.. Products.Select(product => new PriceBand(0, 100))]);

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) => package[prices[0] <= prices[1] ? 0 : 1] = energy;
    }
}
