using ClockExchange.Agent;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;

namespace ClockExchange.Cli.Live;

/// <summary>A made-up street that has a forecast for any day.</summary>
internal static class DemoStreet
{
    public const int Homes = 12;

    public static MarketSettings Market { get; } = new(
        "Demo Street",
        "Europe/Vienna",
        new([0.24, 0.22, 0.31, 0.29, 0.27, 0.30, 0.38, 0.30], [0.06]),
        SlotMinutes: 30,
        Rounds: 15,
        RegistrationSeconds: 20,
        RoundSeconds: 20);

    public static string Name(int home) => Invariant($"House {home + 1:D2}");

    public static Household Build(int home, Terms terms)
    {
        var (delivery, hours) = (terms.Delivery, terms.Delivery.SlotMinutes / 60.0);
        var random = SeededRandom.For(delivery.Day.DayNumber, Name(home));
        double[] Profile(Func<double, double> power) =>
            [.. delivery.Products.Take(delivery.Slots).Select(product => hours * power(product.Start.TimeOfDay.TotalHours))];
        var (size, morning, evening) = (random.Uniform(0.7, 1.5), random.Uniform(6.5, 8.5), random.Uniform(18, 20.5));
        var load = Profile(hour => size * (random.Uniform(0.3, 0.6) + Peak(hour, morning, 1) + (1.6 * Peak(hour, evening, 2))));
        List<HomeDevice> devices = [new Load("load", load)];
        if (home % 2 == 0)
        {
            devices.Add(new Generator("solar", Profile(hour => (3 + (home / 3.0)) * Math.Max(0, Peak(hour, 12.5, 4) - 0.1))));
        }

        if (home % 4 == 0 || home == 7)
        {
            devices.Add(new Battery("battery", Capacity: 6 + (home / 2.0), Power: 3, Efficiency: 0.95, Initial: 2, Final: 2));
        }

        if (home % 3 == 1)
        {
            devices.Add(new Appliance("washer", [1.2], delivery.Slots / 3, delivery.Slots * 3 / 4));
        }

        return DeviceOptimiser.OnTerms(new([], hours, [], [.. devices]), terms);
    }

    private static double Peak(double hour, double at, double width) => Math.Exp(-Math.Pow((hour - at) / width, 2));
}
