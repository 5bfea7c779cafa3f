using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;

namespace ClockExchange.Tests.Prosumers.Homes;

/// <summary>Draws days and households, with their hard corners far more common than in life.</summary>
internal sealed class RandomHomes(SeededRandom random)
{
    public bool Chance(double share) => random.Uniform(0, 1) < share;

    public ImmutableArray<Product> Day(int slots)
    {
        var fee = Chance(0.4) ? random.Uniform(0, 0.15) : 0;
        var negative = Chance(0.25);
        var flat = Chance(0.3);
        return [.. Enumerable.Range(0, slots).Select(h =>
        {
            var low = flat ? 0.05 : Chance(0.1) ? 0 : random.Uniform(negative ? -0.2 : 0, 0.1);
            return new Product(
                "energy", h, new(low, flat ? 0.3 : low + (Chance(0.1) ? 0 : random.Uniform(0, 0.3)))) { LocalFee = fee };
        })];
    }

    public Scenario Community(int slots, int members)
    {
        var day = Day(slots);
        return new("homes", day, [.. Enumerable.Range(0, members).Select(i => new Prosumer($"home-{i}", Home(day)))]);
    }

    public Household Home(ImmutableArray<Product> products)
    {
        var slots = products.Length;
        var own = Chance(0.3);
        var limited = Chance(0.3);
        var hours = Chance(0.5) ? 1 : 0.25;
        double[] Profile(double most) => [.. products.Select(_ => Chance(0.2) ? 0 : random.Uniform(0, most * hours))];
        List<HomeDevice> devices = [new Load("load", Profile(2))];
        Maybe(0.6, () => new Generator("solar", Profile(6)));
        Maybe(0.55, Battery);
        Maybe(0.3, () => Vehicle(slots));
        Maybe(0.3, () => new HeatPump(
            "heat pump", random.Uniform(0.5, 4), 3, 0.25, random.Uniform(2, 40),
            [.. products.Select(_ => random.Uniform(-10, 26))],
            19, 22, random.Uniform(18, 23), random.Uniform(19, 21), Chance(0.5) ? random.Uniform(0, 0.03) : 0));
        Maybe(0.3, () => Appliance(slots, hours));
        Maybe(0.1, () => Appliance(slots, hours));
        return new(new(products, hours, [.. products.Select(product => own ? Tariff(product.Band) : product.Band)], [.. devices])
        {
            ImportLimit = limited ? random.Uniform(5, 8) : double.PositiveInfinity,
            ExportLimit = limited ? (Chance(0.3) ? 0 : random.Uniform(0, 4)) : double.PositiveInfinity,
        });

        void Maybe(double share, Func<HomeDevice> draw) => devices.AddRange(Chance(share) ? [draw()] : []);
    }

    private PriceBand Tariff(PriceBand grid)
    {
        var low = grid.Low + random.Uniform(-0.04, 0.04);
        return new(low, Math.Max(low, grid.High + random.Uniform(-0.08, 0.08)));
    }

    private double Efficiency() => Chance(0.2) ? 1 : random.Uniform(0.7, 0.98);

    private Battery Battery()
    {
        var capacity = random.Uniform(1, 12);
        double Charge() => Chance(0.2) ? capacity : random.Uniform(0, capacity);
        return new("battery", capacity, random.Uniform(0.5, 6), Efficiency(), Charge(), Charge(), Chance(0.2) ? capacity / 3 : 0);
    }

    private ElectricVehicle Vehicle(int slots)
    {
        var leaves = random.Uniform(0.1, slots * 0.6);
        var returns = random.Uniform(leaves, slots);
        return new(
            "ev", random.Uniform(2, 11), Efficiency(),
            [new(0, leaves, random.Uniform(0, 12)), new(returns, returns + random.Uniform(0.1, slots), random.Uniform(0, 12))],
            Chance(0.4) ? 4 : 0, random.Uniform(0, 5));
    }

    private Appliance Appliance(int slots, double hours)
    {
        var run = random.Integer(1, Math.Min(3, slots));
        var first = random.Integer(0, slots - run);
        return new(
            "washer",
            [.. Enumerable.Range(0, run).Select(_ => random.Uniform(0.1, 1.5) * hours)],
            first,
            random.Integer(first, slots - run));
    }
}
