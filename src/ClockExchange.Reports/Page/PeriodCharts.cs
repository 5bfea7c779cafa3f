using System.Globalization;
using ClockExchange.Reports.Charts;
using ClockExchange.Scenarios;
using ClockExchange.Series;
using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Page;

/// <summary>The charts of many days. Past two months they show weeks, so that a bar stays wide enough to see.</summary>
internal static class PeriodCharts
{
    private const int MostBars = 62;

    public static IEnumerable<Chart> Of(Period period)
    {
        var length = period.Days.Count <= MostBars ? 1 : 7 * (int)Math.Ceiling(period.Days.Count / (7.0 * MostBars));
        DaySummary[][] groups = [.. period.Days.Chunk(length)];
        double[] at = [.. groups.Select((_, i) => (double)i)];
        var days = new Axis(length == 1 ? "Day" : $"Mean day of each {length} days")
        {
            Ticks = [.. groups.Select((group, i) => (at[i], Tick(group[0].Day!, period.Days.Count)))],
        };
        var money = period.First.Scenario.Currency ?? "Money";
        double[] Mean(Func<DaySummary, double> value) => Array.ConvertAll(groups, group => group.Average(value));
        Chart Bars(string title, string unit, Func<DaySummary, double> value) =>
            new(title, days, new($"{unit} a day"), [new("", PlotStyle.Bars, at, Mean(value))]);
        double[] MeanPrice(Func<DaySummary, int, double> price) => Mean(day => Enumerable.Range(0, day.Products.Length)
            .Where(j => day.Products[j].Kind == ProductLayout.Energy).Average(j => price(day, j)));

        yield return period.HasHouseholds
            ? Bars("Saving against no market", money, day => day.Saving)
            : Bars("Welfare", money, day => day.Welfare);
        yield return new("Local and grid trade", days, new("kWh a day"), Trade(at, part => Mean(day => part(day.Energy))));
        yield return new("Mean price within the grid's band", days, new($"{money} per kWh"),
        [
            new("Clearing price", PlotStyle.Line, at, MeanPrice((day, j) => day.Prices[j])),
            new("Grid, export to import", PlotStyle.Line, at, [])
            {
                Band = (MeanPrice((day, j) => day.Products[j].Band.Low), MeanPrice((day, j) => day.Products[j].Band.High)),
            },
        ]);
        yield return Bars("Rounds", "Rounds", day => day.Rounds);
    }

    /// <summary>A day as an axis of so many days names it.</summary>
    public static string Tick(DeliveryDay day, int days) =>
        day.Date.ToString(days > 366 ? "MMM uuuu" : "d MMM", CultureInfo.InvariantCulture);

    /// <summary>Bars of where the volumes went, given one part of the flows for every bar.</summary>
    public static Plot[] Trade(double[] at, Func<Func<Flows, double>, double[]> each) =>
    [
        new("Local", PlotStyle.StackedBars, at, each(flows => flows.Local)),
        new("From the grid", PlotStyle.StackedBars, at, each(flows => flows.Imported)),
        new("To the grid", PlotStyle.StackedBars, at, each(flows => -flows.Exported)),
    ];
}
