using ClockExchange.Network;
using ClockExchange.Series;
using ClockExchange.Studies;
using ClockExchange.Studies.Days;
using ClockExchange.Studies.FullInformation;
using ClockExchange.Studies.Networks;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Networks;

/// <summary>What a market does to its network, in words.</summary>
public static class NetworkSummary
{
    private const int MostNamed = 5;

    /// <summary>One for each day on which the awards break a limit.</summary>
    public static IEnumerable<string> Warnings(Period period) =>
        from day in period.Days
        where day.Network?.Worst is not null
        let cause = PriceRules.IsAuto(day.Rule)
            ? "no schedule was found that fits the network"
            : $"{day.Rule} does not keep its limits"
        select $"the network is overloaded for {Hours(day.Network!.OverloadedHours)}, as {cause}. "
            + $"The worst is {Describe(day.Network.Worst!.Value, day.Day)}.";

    internal static IEnumerable<(string Name, string Text)> Facts(Period period)
    {
        if (period.First.Network is not { } network)
        {
            yield break;
        }

        var worst = period.Days.MaxBy(day => day.Network?.Worst?.Excess ?? 0)!;
        yield return ("Network", Verdict(period.Days.Sum(day => day.Network!.OverloadedHours), worst.Network!.Worst, worst.Day));
        var worstAlone = period.Days.MaxBy(day => day.NetworkAlone?.Worst?.Excess ?? 0)!;
        var hoursAlone = period.Days.Sum(day => day.NetworkAlone!.OverloadedHours);
        yield return ("Network alone", Verdict(hoursAlone, worstAlone.NetworkAlone!.Worst, worstAlone.Day));
        if (period.Days.Count == 1)
        {
            yield return ("Network peaks", Peaks(network.Awarded.Overview));
            yield return ("Give way", GivingWay(network));
        }
    }

    internal static IEnumerable<string[]> Facts(Optimum optimum, DeliveryDay? day) => optimum.Network?.Overview is { } overview
        ? [["Network", Verdict(overview.OverloadedHours, overview.Worst, day)], ["Network peaks", Peaks(overview)]]
        : [];

    internal static string Verdict(double hours, GaugeReading? worst, DeliveryDay? day) => worst is { } reading
        ? $"overloaded for {Hours(hours)}; the worst is {Describe(reading, day)}"
        : "within all limits";

    internal static string Hours(double hours) => Invariant($"{hours:0.##} h");

    internal static string Value(GaugeReading reading) =>
        reading.Gauge.Kind == GaugeKind.Voltage ? $"{Number(reading.Value, 3)} pu" : Percent(reading.Value, 1);

    internal static string Peaks(NetworkOverview overview)
    {
        (string Name, GaugeReading? Reading)[] loadings =
            [("transformer", overview.Transformer), ("line", overview.Line), ("group", overview.Group)];
        List<string> parts =
            [.. from each in loadings where each.Reading is not null select $"{each.Name} {Value(each.Reading!.Value)}"];
        if (overview is { LeastVoltage: { } least, MostVoltage: { } most })
        {
            parts.Add($"voltage {Number(least.Value, 3)} to {Value(most)}");
        }

        return string.Join(", ", parts);
    }

    internal static string Describe(GaugeReading reading, DeliveryDay? day)
    {
        var when = day is null ? "" : Invariant($" ({day.Date:uuuu-MM-dd} {ClockTime.Show(day.ClockAt(reading.Slot))})");
        return $"{reading.Gauge.Label} at {Value(reading)} in slot {reading.Slot + 1}{when}";
    }

    private static string GivingWay(NetworkResult network)
    {
        var giving = network.Members.Where(member => member.GivenWay > 0).OrderByDescending(member => member.GivenWay).ToList();
        var named = giving.Take(MostNamed).Select(member => $"{member.Name} ({Number(member.GivenWay, 1)} kWh, "
            + $"{(member.Loss > 0 ? "loses" : "gains")} {Number(Math.Abs(member.Loss))})");
        return giving.Count == 0
            ? "nobody"
            : $"{Count(giving.Count, "member")}: {string.Join(", ", named)}{(giving.Count > MostNamed ? ", ..." : "")}";
    }
}
