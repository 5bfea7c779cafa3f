using System.Globalization;
using ClockExchange.Reports.Charts;
using ClockExchange.Studies.Experiments;

namespace ClockExchange.Reports.Experiments;

/// <summary>A study's figure: a chart for each measure, with the mean and one standard deviation either way.</summary>
internal static class StudyFigure
{
    public static string Draw(StudyResult result) => Svg.Draw(
        result.Study.Title,
        result.Points.GroupBy(point => point.Measure)
            .Where(measure => measure.Key.Display is not (Display.TableOnly or Display.Timing))
            .Select(measure => Chart(measure.Key, [.. measure])));

    /// <summary>The unit that people are shown, and the factor that leads to it.</summary>
    public static (string Unit, double Factor) Shown(Measure measure) =>
        measure.Unit == Measure.Share ? ("%", 100) : (measure.Unit, 1);

    private static Chart Chart(Measure measure, Point[] points)
    {
        var ((unit, factor), logarithmic) = (Shown(measure), measure.Display == Display.LogarithmicLines);
        var style = measure.Display switch
        {
            Display.Bars => PlotStyle.Bars,
            Display.StackedBars => PlotStyle.StackedBars,
            _ => PlotStyle.Line,
        };
        var places = points.Select(point => point.At).Distinct().Index().ToDictionary(
            place => place.Item,
            place => style == PlotStyle.Line ? double.Parse(place.Item, CultureInfo.InvariantCulture) : place.Index);

        // A band must not reach below zero where no value can, nor stretch a logarithmic axis far below the means.
        var least = points.Min(point => point.Mean);
        var floor = logarithmic ? least / 3 : style == PlotStyle.Line && least >= 0 ? 0 : double.NegativeInfinity;
        Plot Draw(IGrouping<string, Point> series)
        {
            double[] Each(Func<Point, double> part) => [.. series.Select(point => factor * part(point))];
            var (low, high) =
                (Each(point => Math.Max(floor, point.Mean - point.Deviation)), Each(point => point.Mean + point.Deviation));
            return new(series.Key, style, [.. series.Select(point => places[point.At])], Each(point => point.Mean))
            {
                Band = style == PlotStyle.StackedBars ? null : (low, high),
            };
        }

        var ticks = places.Select(place => (place.Value, place.Key)).OrderBy(tick => tick.Value);
        return new(
            measure.Name,
            new(measure.Over) { Ticks = style != PlotStyle.Line || places.Count <= 12 ? [.. ticks] : null },
            new(unit) { IsLogarithmic = logarithmic },
            [.. points.OrderBy(point => places[point.At]).GroupBy(point => point.Series).Select(Draw)]);
    }
}
