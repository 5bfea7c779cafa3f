namespace ClockExchange.Series;

/// <summary>Makes one series from files that each hold a part of its time, such as a month.</summary>
public static class Joining
{
    /// <param name="parts">The files' series, with no gap filled. An interval that two of them hold counts once.</param>
    /// <param name="fill">How to fill what none of them has.</param>
    /// <param name="limits">Apply to the whole as to one file.</param>
    public static TimeSeries Join(IReadOnlyList<TimeSeries> parts, GapFill fill, SeriesLimits limits)
    {
        var first = parts[0];
        var path = Title([.. parts.Select(part => part.Path)]);
        if (parts.FirstOrDefault(part => part.Unit.Name != first.Unit.Name) is { } odd)
        {
            throw new InputException($"{odd.Path}: {odd.Name} is in {odd.Unit.Name}, but {first.Path} has {first.Unit.Name}.");
        }

        var readings = new List<IntervalValue>();
        foreach (var next in Known(parts).OrderBy(reading => reading.Start))
        {
            var last = readings.Count > 0 ? readings[^1] : next with { End = next.Start };
            if (next.Start >= last.End)
            {
                var missing = readings.Count > 0 ? (next.Start - last.End) / last.Length : 0;
                if (missing > limits.Gap || readings.Count + missing >= limits.Intervals)
                {
                    throw new InputException(Invariant(
                        $"{path}: they pass the limit of {limits.Intervals:N0} intervals, or {limits.Gap:N0} in a gap."));
                }

                readings.AddRange(Gaps.Blanks(last.End, next.Start, last.Length));
                readings.Add(next);
            }
            else if ((next.Start, next.End) != (last.Start, last.End) || Math.Abs(next.Value - last.Value) > 1e-9)
            {
                var when = Zones.Show(NodaTime.Instant.FromUnixTimeSeconds(next.Start), first.Zone);
                throw new InputException(
                    $"{parts[next.Row].Path}: {first.Name} has another value for {when} than in {parts[last.Row].Path}.");
            }
        }

        if (readings.Count == 0)
        {
            return first;
        }

        var filled = fill == GapFill.None ? null : Gaps.Fill(readings, fill, first.Zone, first.Unit.Quantity == Quantity.Energy);
        return new(path, first.Name, first.Unit, first.Zone, readings, filled)
        {
            Warnings = [.. parts.SelectMany(part => part.Warnings)],
        };
    }

    /// <summary>What messages call the files.</summary>
    public static string Title(IReadOnlyList<string> paths) =>
        paths.Count == 1 ? paths[0] : $"{paths[0]} and {paths.Count - 1} more";

    /// <summary>The intervals that have a value. Each one's row is the number of its part.</summary>
    private static IEnumerable<IntervalValue> Known(IReadOnlyList<TimeSeries> parts) =>
        from part in parts.Index()
        from reading in part.Item.Readings()
        where !double.IsNaN(reading.Value)
        select reading with { Row = part.Index };
}
