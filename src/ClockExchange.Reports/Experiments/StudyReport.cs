using System.Text;
using ClockExchange.Studies.Experiments;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Experiments;

/// <summary>A study's result as files, as JSON and as tables in a terminal.</summary>
public static class StudyReport
{
    private const int MostRows = 12;

    public static IEnumerable<OutputFile> Files(StudyResult result)
    {
        var (name, points) = (result.Study.Name, result.Points.ToLookup(point => point.Measure.Display == Display.Timing));
        yield return new($"{name}.svg", stream => stream.Write(Encoding.UTF8.GetBytes(StudyFigure.Draw(result))));
        yield return new($"{name}.csv", stream => WritePoints(stream, points[false]));
        yield return new($"{name}-markets.csv", stream => Csv.Write(
            stream,
            ["market", "measure", "unit", "series", "at", "value"],
            from each in result.Observations
            where each.Measure.Display != Display.Timing
            select (Csv.Cell[])[each.Market, each.Measure.Name, each.Measure.Unit, each.Series, each.At, each.Value]));
        if (points.Contains(true))
        {
            yield return new($"{name}-timing.csv", stream => WritePoints(stream, points[true]));
        }
    }

    public static void WriteJson(Stream stream, IEnumerable<StudyResult> results) =>
        Json.WriteDocument(stream, json => json.WriteObjects("studies", results, result =>
        {
            json.WriteString("name", result.Study.Name);
            json.Write("leftOut", result.LeftOut);
            json.WriteObjects("points", result.Points, point =>
            {
                json.WriteString("measure", point.Measure.Name);
                json.WriteString("unit", point.Measure.Unit);
                json.WriteString("series", point.Series);
                json.WriteString("at", point.At);
                json.Write("mean", point.Mean);
                json.Write("deviation", point.Deviation);
                json.WriteNumber("markets", point.Markets);
            });
        }));

    public static void WriteTables(TextWriter writer, StudyResult result)
    {
        writer.WriteLine($"{result.Study.Title} (mean ± deviation)\n");
        foreach (var measure in result.Points.GroupBy(point => point.Measure))
        {
            WriteTable(writer, measure.Key, [.. measure]);
            writer.WriteLine();
        }
    }

    /// <summary>A column for each series. Of a long line, such as one over rounds, it shows every few points.</summary>
    private static void WriteTable(TextWriter writer, Measure measure, Point[] points)
    {
        var (unit, factor) = StudyFigure.Shown(measure);
        var decimals = (factor * points.Max(point => Math.Abs(point.Mean))) switch { >= 5 => 2, >= 0.5 => 3, _ => 4 };
        string[] series = [.. points.Select(point => point.Series).Distinct()];
        var rows = points.GroupBy(point => point.At).ToList();
        var every = (rows.Count + MostRows - 1) / MostRows;
        writer.WriteLine($"{measure.Name} ({unit})");
        Table(writer, rows.Where((_, i) => i == 0 || (i + 1) % every == 0)
            .Select(row => (string[])[row.Key, .. series.Select(name => Cell(row.FirstOrDefault(point => point.Series == name)))])
            .Prepend([measure.Over, .. series]));

        string Cell(Point? point) => point is null ? ""
            : Number(factor * point.Mean, decimals) + (point.Markets > 1
                ? $" ± {Number(factor * point.Deviation, decimals)}" : "");
    }

    private static void WritePoints(Stream stream, IEnumerable<Point> points) => Csv.Write(
        stream,
        ["measure", "unit", "series", "at", "mean", "deviation", "markets"],
        points.Select(point => (Csv.Cell[])
            [point.Measure.Name, point.Measure.Unit, point.Series, point.At, point.Mean, point.Deviation, point.Markets]));
}
