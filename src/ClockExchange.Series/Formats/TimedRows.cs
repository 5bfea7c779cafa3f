using NodaTime;

namespace ClockExchange.Series;

/// <summary>Collects the rows of a document whose format says exactly when each applies and what it holds.</summary>
/// <param name="request">The file.</param>
/// <param name="unit">The unit of every column.</param>
/// <param name="columns">The names of the values in a row.</param>
/// <param name="labelNames">The names of its labels.</param>
internal sealed class TimedRows(ReadRequest request, Unit unit, string[] columns, params string[] labelNames)
{
    private readonly List<Stamp> starts = [];
    private readonly List<Stamp> ends = [];
    private readonly List<int> lines = [];
    private readonly List<double> numbers = [];
    private readonly List<string> labels = [];

    /// <summary>The zone of the publisher's days.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>Adds a row. Times are Unix seconds, and the end is null in every row if the format has none.</summary>
    public void Add(Element source, long start, long? end, ReadOnlySpan<double> values, params ReadOnlySpan<string> texts)
    {
        if (end is { } until && until <= start)
        {
            throw source.Problem("this interval does not end after it starts.");
        }

        if (numbers.Count + values.Length > request.Limits.DocumentValues)
        {
            throw source.Problem(
                Invariant($"the document has more than the limit of {request.Limits.DocumentValues:N0} values."));
        }

        starts.Add(Stamp.OfUnix(start));
        if (end is not null)
        {
            ends.Add(Stamp.OfUnix(end.Value));
        }

        lines.Add(source.Line);
        numbers.AddRange(values);
        labels.AddRange(texts);
    }

    public SeriesFile ToFile()
    {
        if (numbers.TrueForAll(double.IsNaN))
        {
            throw request.NoData("it has no value");
        }

        var times = new RowTimes([.. starts], ends.Count > 0 ? [.. ends] : null, StampSide.Start, Zone) { AreExact = true };
        var values = columns.Select((name, j) => new ValueColumn(name, Column(numbers, j, columns.Length)) { Unit = unit });
        var texts = labelNames.Select((name, j) => LabelColumn.Of(name, Column(labels, j, labelNames.Length)));
        return new(request.Path, [.. lines], times, [.. values], [.. texts]);
    }

    private T[] Column<T>(List<T> cells, int column, int width) =>
        [.. Enumerable.Range(0, lines.Count).Select(row => cells[(row * width) + column])];
}
