using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using NodaTime;

namespace ClockExchange.Bench.Auto;

/// <summary>
/// Draws a street that is hard to clear: 30 homes in quarter-hours whose solar roughly meets their demand, and of which about
/// half cannot accept mixes, for an appliance or a tariff of their own.
/// </summary>
internal sealed class MixedStreet(int seed)
{
    private const int Slots = 96;
    private const double Hours = 0.25;

    private readonly SeededRandom random = new(seed);

    public Scenario Draw()
    {
        ImmutableArray<Product> products = [.. Each(hour => hour is > 17 and < 21 ? 0.36 : hour < 6 ? 0.22 : 0.29)
            .Select((import, h) => new Product("energy", h, new(0.07, import)))];
        var sun = random.Uniform(0.5, 0.9);
        var homes = Enumerable.Range(0, 30).Select(number =>
            new Prosumer($"home-{number}", new Household(new(products, Hours, [.. Tariff(products)], [.. Devices(sun)]))));
        return new($"seed {seed}", products, [.. homes])
        {
            Day = new(new LocalDate(2026, 4, seed), DateTimeZone.Utc, Duration.FromHours(Hours)),
        };
    }

    private static double[] Each(Func<double, double> atHour) =>
        [.. Enumerable.Range(0, Slots).Select(h => atHour((h + 0.5) * Hours))];

    private static double Hump(double hour, double peak, double width) => Math.Exp(-(hour - peak) * (hour - peak) / width);

    private IEnumerable<PriceBand> Tariff(ImmutableArray<Product> products) => random.Uniform(0, 1) switch
    {
        < 0.55 => products.Select(product => product.Band),
        < 0.75 => products.Select(_ => new PriceBand(0.06, 0.31)),
        < 0.9 => Each(hour => hour is < 6 or > 22 ? 0.17 : 0.34).Select(import => new PriceBand(0.07, import)),
        _ => products.Select(product => new PriceBand(0.12, product.Band.High)),
    };

    private IEnumerable<HomeDevice> Devices(double sun)
    {
        var size = Hours * random.Uniform(0.6, 1.5);
        yield return new Load(
            "load",
            Each(hour => size * (0.25 + (0.4 * Hump(hour, 7.5, 2)) + (0.8 * Hump(hour, 19, 6))) * random.Uniform(0.6, 1.4)));
        if (Chance(0.6))
        {
            var (peak, capacity) = (Hours * sun * random.Uniform(3, 9), random.Uniform(5, 12));
            yield return new Generator("solar", Each(hour => peak * Hump(hour, 13, 15) * random.Uniform(0.85, 1)));
            if (Chance(0.5))
            {
                yield return new Battery("battery", capacity, capacity / 2, 0.95, capacity / 3, capacity / 3);
            }
        }

        if (Chance(0.35))
        {
            var (from, to) = Chance(0.4) ? (random.Uniform(8, 11), random.Uniform(16, 20)) : (0, random.Uniform(6, 8));
            yield return new ElectricVehicle(
                "ev", Chance(0.5) ? 11 : 7.4, 0.92, [new(from / Hours, to / Hours, random.Uniform(6, 18))]);
        }

        if (Chance(0.35))
        {
            var outdoor = Each(hour => 2 + (10 * Hump(hour, 15, 50)));
            yield return new HeatPump(
                "heat", 3, 3.5, random.Uniform(0.12, 0.25), random.Uniform(25, 60), outdoor, 19.5, 22.5, 20.5, 20.5, Chance(0.4)
                    ? 0.005
                    : 0);
        }

        if (Chance(0.4))
        {
            yield return new Appliance("washer", [.. Enumerable.Repeat(Hours * random.Uniform(0.7, 1.5), 8)], 32, 76);
        }
    }

    private bool Chance(double share) => random.Uniform(0, 1) < share;
}
