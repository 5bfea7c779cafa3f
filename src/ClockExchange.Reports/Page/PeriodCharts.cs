using System.Globalization;
using ClockExchange.Reports.Charts;
using ClockExchange.Scenarios;
using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Page;

/// <summary>The charts of many days. Past two months they show weeks, so that a bar stays wide enough to see.</summary>
internal static class PeriodCharts
{
    private const int MostBars = 62;

    public static IEnumerable<Chart> Of(Period period)
    {
        var length = period.Days.Count <= MostBars ? 1 : 7 * (int)Math.Ceiling(period.Days.Count / (7.0 * MostBars));
        DayTotals[][] groups = [.. period.Days.Chunk(length)];
        double[] at = [.. groups.Select((_, i) => (double)i)];
        var days = new Axis(length == 1 ? "Day" : $"Mean day of each {length} days")
        {
            Ticks = [.. groups.Select((group, i) => ((double)i, group[0].Day!.Date.ToString(period.Days.Count > 366 ? "MMM uuuu" : "d MMM", CultureInfo.InvariantCulture)))],
        };
        var money = period.First.Scenario.Currency ?? "Money";
        double[] Mean(Func<DayTotals, double> value) => Array.ConvertAll(groups, group => group.Average(value));

        yield return period.HasHouseholds
            ? new("Saving against no market", days, new($"{money} a day"), [new("All households", PlotStyle.Bars, at, Mean(day => day.Saving))])
            : new("Welfare", days, new($"{money} a day"), [new("All members", PlotStyle.Bars, at, Mean(day => day.Welfare))]);
        yield return new("Local and grid trade", days, new("kWh a day"), Trade(at,
        [
            .. groups.Select(group => new Flows(
                group.Average(day => day.Energy.Local), group.Average(day => day.Energy.Imported), group.Average(day => day.Energy.Exported), 0)),
        ]));
        yield return new("Mean price within the grid's band", days, new($"{money} per kWh"),
        [
            new("Clearing price", PlotStyle.Line, at, Mean(day => OverEnergy(day, j => day.Prices[j]))),
            new("Grid, export to import", PlotStyle.Line, at, [])
            {
                Band = (Mean(day => OverEnergy(day, j => day.Products[j].Band.Low)), Mean(day => OverEnergy(day, j => day.Products[j].Band.High))),
            },
        ]);
        yield return new("Rounds", days, new("Rounds a day"), [new(period.First.Rule, PlotStyle.Bars, at, Mean(day => day.Rounds))]);
    }

    public static Plot[] Trade(double[] at, Flows[] flows) =>
    [
        new("Local", PlotStyle.StackedBars, at, Array.ConvertAll(flows, flow => flow.Local)),
        new("From the grid", PlotStyle.StackedBars, at, Array.ConvertAll(flows, flow => flow.Imported)),
        new("To the grid", PlotStyle.StackedBars, at, Array.ConvertAll(flows, flow => -flow.Exported)),
    ];

    private static double OverEnergy(DayTotals day, Func<int, double> value) =>
        Enumerable.Range(0, day.Products.Length).Where(j => day.Products[j].Kind == ProductLayout.Energy).Average(value);
}
