using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>A series from the folder, joined from all the files that hold a period of it.</summary>
internal sealed class FoundSeries
{
    private FoundSeries(string[] paths, Flow first, SeriesOptions options, TimeSeries series)
    {
        Paths = paths;
        First = first;
        Options = options;
        Series = series;
        var from = series.Start;
        foreach (var (start, end, value, _) in series.Intervals())
        {
            if (value is { } known)
            {
                Above += Math.Max(0, known);
                Below += Math.Max(0, -known);
                Peak = Math.Max(Peak, Math.Abs(known) / (end - start).TotalHours);
            }
            else
            {
                AddDays(from, start);
                from = end;
            }
        }

        AddDays(from, series.End);
    }

    /// <summary>Its file, or one for each period.</summary>
    public string[] Paths { get; }

    /// <summary>What its first file says of it.</summary>
    public Flow First { get; }

    /// <summary>What a reference to it must say.</summary>
    public SeriesOptions Options { get; }

    public TimeSeries Series { get; }

    /// <summary>The local days on which it has every value.</summary>
    public HashSet<LocalDate> Days { get; } = [];

    /// <summary>The sum of its values above 0.</summary>
    public double Above { get; }

    /// <summary>The sum of those below 0, without the sign.</summary>
    public double Below { get; }

    /// <summary>The highest mean kW of an interval, either way.</summary>
    public double Peak { get; }

    /// <summary>Whether it is an export or solar.</summary>
    public bool Gives => First.Role is FlowRole.Export or FlowRole.Solar;

    /// <exception cref="InputException">The files contradict each other, or no one reference fits them all.</exception>
    public static FoundSeries Join(IEnumerable<Flow> periods, GapFill fill)
    {
        List<Flow> flows = [.. periods.OrderBy(flow => flow.Series.Start)];
        string[] paths = [.. flows.Select(flow => flow.Path)];
        var series = flows is [var only] && fill == GapFill.None
            ? only.Series
            : Joining.Join(flows.ConvertAll(flow => flow.Series), fill, new());
        return new(paths, flows[0], SharedOptions(flows) with { Fill = fill }, series);
    }

    /// <summary>The options that choose the series in each of its files, whose headers may name their periods.</summary>
    private static SeriesOptions SharedOptions(List<Flow> flows)
    {
        var first = flows[0].Options;
        if (flows.TrueForAll(
            flow => flow.Options.Where.SequenceEqual(first.Where) && flow.Options with { Where = first.Where } == first))
        {
            return first;
        }

        var cache = new SeriesCache();
        var settled = first with
        {
            Unit = flows.Select(flow => flow.Options.Unit).FirstOrDefault(unit => unit is not null),
            DateOrder = flows.Select(flow => flow.Options.DateOrder).FirstOrDefault(order => order is not null),
            Decimal = flows.Select(flow => flow.Options.Decimal).FirstOrDefault(mark => mark is not null),
        };
        var direction = flows[0].Role == FlowRole.Export ? "export" : "import";
        SeriesOptions[] attempts = [settled, settled with { Column = null }, settled with { Column = direction, Where = [] }];
        return Array.Find(attempts, options => flows.TrueForAll(flow => Chooses(options, flow)))
            ?? throw new InputException(
                $"{Joining.Title(flows.ConvertAll(flow => flow.Path))}: their columns are named differently.");

        bool Chooses(SeriesOptions options, Flow flow)
        {
            try
            {
                return cache.Read(flow.Path, options).Intervals().SequenceEqual(flow.Series.Intervals());
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    private void AddDays(Instant from, Instant to)
    {
        var after = to.InZone(Series.Zone).Date;
        for (var day = (from - Duration.Epsilon).InZone(Series.Zone).Date.PlusDays(1); day < after; day = day.PlusDays(1))
        {
            Days.Add(day);
        }
    }
}
