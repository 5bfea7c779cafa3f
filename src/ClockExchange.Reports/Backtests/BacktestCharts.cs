using ClockExchange.Reports.Charts;
using ClockExchange.Reports.Networks;
using ClockExchange.Reports.Page;
using ClockExchange.Series;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Reports.Backtests;

/// <summary>The charts of a backtest.</summary>
internal sealed class BacktestCharts(Backtest backtest)
{
    private readonly string money = backtest.Currency ?? "Money";

    public IEnumerable<Chart> OverTime()
    {
        var days = backtest.Days;
        double[] ends = [.. Enumerable.Range(0, days.Count + 1).Select(d => (double)d)];
        var dates = new Axis("Day") { Ticks = [.. days.Select((day, d) => ((double)d, PeriodCharts.Tick(day.Day, days.Count)))] };
        Plot SoFar(string name, Func<BacktestCosts, double> cost)
        {
            var saved = new double[ends.Length];
            foreach (var (d, day) in days.Index())
            {
                saved[d + 1] = saved[d] + day.Costs.Alone - cost(day.Costs);
            }

            return new(name, PlotStyle.Line, ends, saved);
        }

        List<Plot> savings = [SoFar("Auction", costs => costs.Auction), SoFar("Plain sharing", costs => costs.Sharing)];
        if (backtest.Settings.WithHindsight)
        {
            savings.Add(SoFar("Hindsight", costs => costs.Hindsight ?? 0));
        }

        yield return new("Saved so far, against no community", dates, new(money), savings);
        yield return new("Energy shared", dates, new("kWh a day"),
            [new("", PlotStyle.Bars, ends[..^1], [.. days.Select(day => day.Shared)])]);
        foreach (var chart in BacktestNetwork.Charts(backtest, dates))
        {
            yield return chart;
        }
    }

    /// <summary>Means by the time of day, over the days with an auction if there were any.</summary>
    public IEnumerable<Chart> MeanDay()
    {
        var auctions = backtest.Days.Where(day => day.Rounds > 0).ToList();
        var slots = (auctions.Count > 0 ? auctions : backtest.Days)
            .SelectMany(day => Enumerable.Range(0, day.Day.Slots).Select(h => (Day: day, Slot: h)))
            .GroupBy(each => each.Day.Day.ClockAt(each.Slot)).OrderBy(group => group.Key).ToList();
        double[] hours = [.. slots.Select(group => group.Key / 60.0)];
        var clock = new Axis("Time of day")
        {
            Ticks = [.. Enumerable.Range(0, 5).Select(k => (6.0 * k, ClockTime.Show(360 * k)))],
        };
        double[] Mean(Func<BacktestDay, int, double> value) =>
            [.. slots.Select(group => group.Average(each => value(each.Day, each.Slot)))];
        Plot Steps(string name, Func<BacktestDay, int, double> value) => new(name, PlotStyle.Steps, hours, Mean(value));

        List<Plot> flows =
        [
            Steps("Metered", (day, h) => day.Metered[h] / day.Day.SlotHours),
            Steps("With no community", (day, h) => day.MeteredAlone[h] / day.Day.SlotHours),
        ];
        List<Plot> prices = [];
        if (auctions.Count > 0)
        {
            flows.Add(Steps("Awarded", (day, h) => day.Awarded[h] / day.Day.SlotHours));
            prices.Add(Steps("Clearing price", (day, h) => day.Prices[new ProductIndex(1, day.Day.Slots).Energy(h)]));
        }

        prices.Add(Steps("Shared kWh", (day, h) => day.SharedPrices[h]));
        prices.Add(new("Grid, export to import", PlotStyle.Steps, hours, [])
        {
            Band = (Mean((day, h) => day.Bands[h].Low), Mean((day, h) => day.Bands[h].High)),
        });
        yield return new("All meters together, on the mean day", clock, new("kW from the grid"), flows);
        yield return new("Prices on the mean day", clock, new($"{money} per kWh"), prices);
    }
}
