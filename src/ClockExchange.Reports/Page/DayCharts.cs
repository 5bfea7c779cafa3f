using ClockExchange.Reports.Charts;
using ClockExchange.Scenarios;
using ClockExchange.Series;
using ClockExchange.Studies;
using ClockExchange.Studies.Days;

namespace ClockExchange.Reports.Page;

/// <summary>The charts of one day, slot by slot and round by round.</summary>
internal sealed class DayCharts(Clearing clearing, DaySummary totals)
{
    private readonly Scenario scenario = clearing.Scenario;
    private readonly int slots = clearing.Scenario.Products.Max(product => product.Slot) + 1;

    private IEnumerable<(string Kind, int[] Products)> Kinds =>
        scenario.Products.Index().GroupBy(each => each.Item.Kind, each => each.Index).Select(kind => (kind.Key, kind.ToArray()));

    public Axis Time => field ??= scenario.Day is { } day
        ? new("Time of day")
        {
            Ticks = [.. Enumerable.Range(0, 5).Select(quarter => (day.SlotsUntil(360 * quarter), ClockTime.Show(360 * quarter)))],
        }
        : new("Slot") { Ticks = [.. Enumerable.Range(0, slots).Select(h => (h + 0.5, Invariant($"{h + 1}")))] };

    /// <summary>For each product kind, its prices within the band and its trade.</summary>
    public IEnumerable<Chart> Market()
    {
        foreach (var (kind, products) in Kinds)
        {
            var unit = kind == ProductLayout.Flexibility ? "kW" : "kWh";
            var which = kind == ProductLayout.Energy ? "" : $": {kind}";
            double[] Each(Func<int, double> value) => Array.ConvertAll(products, j => value(j));
            yield return new($"Prices within the grid's band{which}", Time, new($"{scenario.Currency ?? "Price"} per {unit}"),
            [
                Steps("Clearing price", Each(j => totals.Prices[j])),
                new("Grid, export to import", PlotStyle.Steps, Starts(), [])
                {
                    Band = (Each(j => totals.Products[j].Band.Low), Each(j => totals.Products[j].Band.High)),
                },
            ]);
            yield return new($"Local and grid trade{which}", Time, new($"{unit} a slot"),
                PeriodCharts.Trade(Middles(), part => Each(j => part(totals.Flows[j]))));
        }
    }

    public IEnumerable<Chart> Convergence(RuleComparison rules)
    {
        yield return new($"How the prices settled under {totals.Rule}", Rounds(totals.Rounds), new("% of the band"),
            [ByRound("Mean distance from the clearing prices", clearing.Outcome.Rounds.Select(round => Distance(round.Prices)))]);
        yield return new("Imbalance index of the answers", Rounds(rules.Results.Max(result => result.Rounds)), new("%"),
            [.. rules.Results.Select(result => ByRound(result.Rule, result.Imbalances))]);
    }

    /// <summary>A household's meter and devices, or what any other member trades.</summary>
    public Chart Schedule(MemberResult member) => new(
        scenario.Day is { } day ? Invariant($"Schedule on {day.Date:uuuu-MM-dd}") : "Schedule",
        Time,
        new(member.Home is null ? "Bought" : "kWh taken a slot"),
        member.Home is { Plan: var plan }
            ? [Shaded(Compact("meter", plan.Meter)), .. plan.Devices.Select(each => Compact(each.Device.Name, each.Flows))]
            : [.. Kinds.Select(kind => Compact(kind.Kind, Array.ConvertAll(kind.Products, j => member.Award.Package[j])))]);

    /// <summary>As an area, since a line would hide behind that of a home's only device.</summary>
    private static Plot Shaded(Plot plot) => plot with { Y = [], Band = (new double[plot.Y.Length], plot.Y) };

    private static Axis Rounds(int most) => new("Round")
    {
        Ticks =
        [
            .. Enumerable.Range(1, most).Where(n => most <= 12 || n == 1 || n % 5 == 0)
                .Select(n => ((double)n, Invariant($"{n}"))),
        ],
    };

    private static Plot ByRound(string name, IEnumerable<double> shares)
    {
        double[] percent = [.. shares.Select(share => 100 * share)];
        return new(name, PlotStyle.Line, [.. percent.Select((_, round) => round + 1.0)], percent);
    }

    private double Distance(ImmutableArray<double> prices) => prices
        .Select((price, j) => totals.Products[j].Band.Width is > 0 and var width ? Math.Abs(price - totals.Prices[j]) / width : 0)
        .Average();

    private double[] Starts() => [.. Enumerable.Range(0, slots).Select(h => (double)h)];

    private double[] Middles() => Array.ConvertAll(Starts(), start => start + 0.5);

    private Plot Steps(string name, double[] values) => new(name, PlotStyle.Steps, Starts(), values);

    /// <summary>Few points, since the page holds a chart for every member. Short slots show no steps anyway.</summary>
    private Plot Compact(string name, double[] values)
    {
        bool Turns(int h) => h == 0 || h >= slots - 2 || Math.Abs(values[h] - values[h - 1]) > 1e-6;
        var asSteps = slots <= 48;
        int[] kept = [.. Enumerable.Range(0, slots).Where(h => Turns(h) || (!asSteps && Turns(h + 1)))];
        var (x, y) = (Array.ConvertAll(kept, h => asSteps ? h : h + 0.5), Array.ConvertAll(kept, h => values[h]));
        return asSteps ? new(name, PlotStyle.Steps, x, y) : new(name, PlotStyle.Line, [0, .. x, slots], [y[0], .. y, y[^1]]);
    }
}
