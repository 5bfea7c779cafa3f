using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Tests.Prosumers.Homes.Physics;

namespace ClockExchange.Tests.Prosumers.Homes;

/// <summary>Draws households with any devices and any of their settings together, and quotes for them.</summary>
internal sealed class EquippedHomes
{
    public EquippedHomes(int seed, int leastSlots = 1, int mostSlots = 8)
    {
        var random = new SeededRandom(seed);
        Dice = new(random, random.Integer(leastSlots, mostSlots), random.Uniform(0, 1) < 0.6 ? 1 : 0.25);
        Products = new RandomHomes(random).Day(Dice.Slots);
    }

    public Dice Dice { get; }

    public ImmutableArray<Product> Products { get; }

    /// <summary>The household, or null if what cannot be moved does not fit, which the oracle must then confirm.</summary>
    public static Household? Build(HouseholdTerms terms)
    {
        try
        {
            return new(terms);
        }
        catch (NoScheduleException)
        {
            Assert.Null(HomeOracle.BestUtility(terms));
            return null;
        }
    }

    /// <summary>A household with these kinds of device, and by chance with others.</summary>
    public HouseholdTerms Terms(double chanceOfOthers, params DevicePhysics[] kinds)
    {
        var devices = kinds.Concat(DevicePhysics.All.Where(_ => Dice.Chance(chanceOfOthers)))
            .Select((physics, d) => physics.Draw(Dice, $"device-{d}"));
        var hasOwnTariff = Dice.Chance(0.4);
        return new(Products, Dice.Hours, [.. Products.Select(product => hasOwnTariff ? Near(product.Band) : product.Band)], [.. devices])
        {
            ImportLimits = Dice.Chance(0.3) ? Dice.Each(() => Dice.Between(4, 10)) : null,
            ExportLimits = Dice.Chance(0.25) ? Dice.Each(() => Dice.Maybe(0.8, 6)) : null,
            InverterLimit = Dice.Chance(0.3) ? Dice.Between(1, 5) : double.PositiveInfinity,
            StandingCharge = Dice.Maybe(0.3, 1),
            Peaks = Dice.Chance(0.25) ? [new(0..Dice.Slots, Dice.Between(0, 0.3), Dice.Maybe(0.4, 3))] : [],
        };
    }

    /// <summary>Prices within the ranges, or far outside and with many ties, which may step at a target.</summary>
    public Quote Quote()
    {
        var prices = Dice.Chance(0.3) ? [.. Dice.Each(() => Math.Round(Dice.Between(-0.3, 0.5), 1))] : InRange();
        return Dice.Chance(0.6)
            ? new(prices)
            : new([.. Dice.Each(() => Dice.Maybe(0.8, 3) * (Dice.Chance(0.5) ? 1 : -1))], prices, [.. prices.Select(price => price + Dice.Maybe(0.8, 0.2))]);
    }

    public ImmutableArray<double> InRange() =>
        [.. Products.Select(product => product.PriceRange.Clamp(product.Band.Low + (Dice.Between(-0.2, 1.2) * product.Band.Width)))];

    private SupplierPrices Near(PriceBand grid) => new(grid.Low + Dice.Between(-0.04, 0.08), grid.High + Dice.Between(-0.12, 0.08));
}
