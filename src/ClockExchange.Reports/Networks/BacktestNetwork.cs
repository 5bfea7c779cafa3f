using System.Text.Json;
using ClockExchange.Network;
using ClockExchange.Reports.Charts;
using ClockExchange.Studies.Backtests;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Networks;

/// <summary>A backtest's hours of overload, as JSON, as a table and as a chart. Without a network each is empty.</summary>
internal static class BacktestNetwork
{
    private static readonly Way[] Ways =
    [
        new("alone", "No community", day => day.Alone),
        new("market", "Market, blind to the network", day => day.Market),
        new("withinNetwork", "Market within the network", day => day.WithinNetwork),
    ];

    public static void WriteJson(Utf8JsonWriter json, IReadOnlyList<BacktestDay> days)
    {
        if (days[0].Overloads is null)
        {
            return;
        }

        json.WriteStartObject("overloadedHours");
        Array.ForEach(Ways, way => json.Write(way.Key, way.On(days[0]) is null ? null : way.Hours(days)));
        json.WriteEndObject();
    }

    /// <summary>The hours and the worst reading of each way, under a row of titles.</summary>
    public static List<string[]> Table(Backtest backtest)
    {
        var rows = Known(backtest).Select(way =>
        {
            var worst = backtest.Days.MaxBy(day => way.On(day)!.Worst?.Excess ?? 0)!;
            var words = way.On(worst)!.Worst is { } reading ? NetworkSummary.Describe(reading, worst.Day) : "within all limits";
            return (string[])[way.Name, Number(way.Hours(backtest.Days)), words];
        }).ToList();
        return rows is [] ? [] : [["The network, by the meters", "Hours overloaded", "The worst"], .. rows];
    }

    public static IEnumerable<Chart> Charts(Backtest backtest, Axis dates)
    {
        double[] ends = [.. Enumerable.Range(0, backtest.Days.Count + 1).Select(d => (double)d)];
        var plots = Known(backtest).Reverse()
            .Select(way => new Plot(way.Name, PlotStyle.Line, ends, [.. ends.Select((_, d) => way.Hours(backtest.Days.Take(d)))]))
            .ToList();
        return plots is [] ? [] : [new("Overload of the network so far", dates, new("Hours"), plots)];
    }

    private static IEnumerable<Way> Known(Backtest backtest) => Ways.Where(way => way.On(backtest.Days[0]) is not null);

    private sealed record Way(string Key, string Name, Func<BacktestOverloads, NetworkOverview?> Choose)
    {
        public NetworkOverview? On(BacktestDay day) => day.Overloads is { } overloads ? Choose(overloads) : null;

        public double Hours(IEnumerable<BacktestDay> days) => days.Sum(day => On(day)!.OverloadedHours);
    }
}
