using ClockExchange.Agent;
using ClockExchange.Billing;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Series;
using NodaTime;
using NodaTime.Extensions;

namespace ClockExchange.Cli.Live;

/// <summary>A made-up street that has a forecast for any day.</summary>
internal static class DemoStreet
{
    public const int Homes = 12;

    private const int Midsummer = 172;

    public static MarketSettings Market { get; } = new(
        "Demo Street",
        "Europe/Vienna",
        new([0.24, 0.22, 0.31, 0.29, 0.27, 0.30, 0.38, 0.30], [0.06]),
        SlotMinutes: 30,
        Rounds: 15,
        RegistrationSeconds: 20,
        RoundSeconds: 20,
        Settlement: SettlementRule.Firm,
        LocalFee: [0.04],
        Vat: 0.2,
        Issuer: "A made-up community\n1 Demo Street");

    public static string Name(int home) => Invariant($"House {home + 1:D2}");

    /// <summary>These have nothing to steer, so the exchange bids for them.</summary>
    public static bool HasOnlyMeter(int home) => home is 6 or 9 or 11;

    public static DateOnly Today => SystemClock.Instance.GetCurrentInstant().InZone(Zone).Date.ToDateOnly();

    private static DateTimeZone Zone => DateTimeZoneProviders.Tzdb[Market.TimeZone];

    /// <summary>The net kWh of a home's load and roof, with no device running.</summary>
    public static double[] Flow(int home, DateOnly date)
    {
        var (load, solar) = Profiles(home, Cut(date, Zone, Market.SlotMinutes));
        return [.. load.Select((used, slot) => used - (solar?[slot] ?? 0))];
    }

    public static Household Build(int home, Terms terms)
    {
        var delivery = terms.Delivery;
        var day = Cut(delivery.Day, DateTimeZoneProviders.Tzdb[delivery.TimeZone], delivery.SlotMinutes);
        var hours = day.SlotHours;
        var (load, solar) = Profiles(home, day);
        List<HomeDevice> devices = [new Load("load", load)];
        if (solar is not null)
        {
            devices.Add(new Generator("solar", solar));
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

    private static DeliveryDay Cut(DateOnly date, DateTimeZone zone, int slotMinutes) =>
        new(date.ToLocalDate(), zone, Duration.FromMinutes(slotMinutes));

    private static (double[] Load, double[]? Solar) Profiles(int home, DeliveryDay day)
    {
        double[] Profile(Func<double, double> power) =>
            [.. Enumerable.Range(0, day.Slots).Select(slot => day.SlotHours * power(day.ClockAt(slot) / 60.0))];

        var random = SeededRandom.For(day.Date.ToDateOnly().DayNumber, Name(home));
        var size = random.Uniform(0.45, 1);
        var morning = random.Uniform(6.5, 8.5);
        var evening = random.Uniform(18, 20.5);
        var load = Profile(hour => size * (random.Uniform(0.3, 0.6) + Peak(hour, morning, 1) + (1.6 * Peak(hour, evening, 2))));
        var sun = Sun(day.Date.ToDateOnly());
        return (load, home is 0 or 4 or 6 or 8 ? Profile(hour => (12 - (home / 2.0)) * sun(hour)) : null);
    }

    /// <summary>The share of its peak power that a roof gives at an hour. The days of the auctions are clear.</summary>
    private static Func<double, double> Sun(DateOnly date)
    {
        var summer = (1 + Math.Cos(2 * Math.PI * (date.DayOfYear - Midsummer) / 365)) / 2;
        var clearness = date >= Today.AddDays(-1) ? 1 : SeededRandom.For(date.DayNumber, "clouds").Uniform(0.2, 1);
        return hour => clearness * (0.5 + (0.4 * summer)) * Math.Max(0, Peak(hour, 12.5, 2.6 + (2 * summer)) - 0.1);
    }

    private static double Peak(double hour, double at, double width) => Math.Exp(-Math.Pow((hour - at) / width, 2));
}
