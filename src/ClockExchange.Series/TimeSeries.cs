using System.Runtime.InteropServices;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>One interval of a series. Its value is null where it is missing.</summary>
public readonly record struct SeriesInterval(Instant Start, Instant End, double? Value, bool IsFilled = false)
{
    public ReadingQuality Quality { get; init; }
}

/// <summary>
/// How a meter's value came about, from the best to the worst. One that its file does not mark counts as measured.
/// </summary>
public enum ReadingQuality : byte
{
    Measured,

    /// <summary>The grid operator put in an estimate for good: L2 in Austria.</summary>
    Substitute,

    /// <summary>An estimate that a later file may replace: L3 in Austria.</summary>
    Provisional,
}

/// <summary>Intervals that follow each other without a break, in kWh, a price per kWh or °C.</summary>
public sealed class TimeSeries
{
    private readonly double[] values;
    private readonly bool[]? filled;
    private readonly ReadingQuality[]? qualities;

    // Stretches of intervals of one length. Most series are a single one, so their times take no memory.
    private readonly List<(int First, long Start, long Length)> runs = [];

    public TimeSeries(string path, string name, Unit unit, DateTimeZone zone, List<IntervalValue> readings, bool[]? filled)
    {
        Path = path;
        Name = name;
        Unit = unit;
        Zone = zone;
        this.filled = filled;
        Start = Instant.FromUnixTimeSeconds(readings[0].Start);
        End = Instant.FromUnixTimeSeconds(readings[^1].End);
        values = new double[readings.Count];
        var all = CollectionsMarshal.AsSpan(readings);
        var missing = 0;
        for (var i = 0; i < all.Length; i++)
        {
            ref readonly var reading = ref all[i];
            values[i] = reading.Value;
            missing += double.IsNaN(reading.Value) || filled?[i] == true ? 1 : 0;
            if (reading.Quality != ReadingQuality.Measured)
            {
                qualities ??= new ReadingQuality[values.Length];
                qualities[i] = reading.Quality;
            }

            if (i == 0 || all[i - 1].Length != reading.Length)
            {
                runs.Add((i, reading.Start, reading.Length));
            }
        }

        Missing = missing;
    }

    /// <summary>Its file or files, for a message.</summary>
    public string Path { get; }

    /// <summary>The chosen columns and rows, quoted for a message.</summary>
    public string Name { get; }

    /// <summary>The file's unit. The values are in its <see cref="Unit.Name"/>.</summary>
    public Unit Unit { get; }

    /// <summary>The zone of local days.</summary>
    public DateTimeZone Zone { get; }

    public Instant Start { get; }

    public Instant End { get; }

    /// <summary>The intervals for which the file has no value.</summary>
    public int Missing { get; }

    public Duration ShortestInterval => Duration.FromSeconds(runs.Min(run => run.Length));

    /// <summary>Doubts about the file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>How the file was read.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    /// <summary>Whether the values are the differences between the readings of a counter.</summary>
    internal bool IsFromCounter { get; init; }

    public IEnumerable<SeriesInterval> Intervals() => Overlapping(Start, End).Select(ToInterval);

    /// <summary>The intervals that start on a local day, with missing ones where the file covers only a part of it.</summary>
    public List<SeriesInterval> On(LocalDate date)
    {
        var day = new DeliveryDay(date, Zone, Duration.FromDays(1));
        var found = Overlapping(day.Start, day.End).ToList();
        if (found.Count == 0)
        {
            throw NotCovered(day);
        }

        var (from, to) = (day.Start.ToUnixTimeSeconds(), day.End.ToUnixTimeSeconds());
        return [.. Gaps.Blanks(from, found[0].Start, found[0].Length, -1)
            .Concat(found.Where(reading => reading.Start >= from || found.Count == 1))
            .Concat(Gaps.Blanks(found[^1].End, to, found[^1].Length, -1)).Select(ToInterval)];
    }

    /// <summary>One value for each slot. Energy is shared out by time, and anything else is averaged over time.</summary>
    public double[] Resample(DeliveryDay day)
    {
        if (day.Start < Start || day.End > End)
        {
            throw NotCovered(day);
        }

        var slots = Spread(day, keepsFilled: true);
        if (Array.Exists(slots, double.IsNaN))
        {
            var gap = Overlapping(day.Start, day.End).First(reading => double.IsNaN(reading.Value));
            throw new InputException(
                $"{Path}: {Name} has no value for {Zones.Show(Instant.FromUnixTimeSeconds(gap.Start), day.Zone)}. "
                + "Complete the file, or give --fill previous, linear or zero.");
        }

        return slots;
    }

    /// <summary>The same, with NaN for each slot that the series does not cover in full.</summary>
    /// <param name="day">The slots.</param>
    /// <param name="keepsFilled">Whether a gap that was filled counts as covered.</param>
    public double[] Spread(DeliveryDay day, bool keepsFilled)
    {
        var slots = new double[day.Slots];
        var origin = day.Start.ToUnixTimeSeconds();
        var length = (long)day.Slot.TotalSeconds;
        if (SameIntervals(origin, length, slots.Length) is { } first && (keepsFilled || filled is null))
        {
            // Adding turns a -0 into 0, as below.
            for (var slot = 0; slot < slots.Length; slot++)
            {
                slots[slot] += values[first + slot];
            }

            return slots;
        }

        var covered = (From: Start.ToUnixTimeSeconds(), To: End.ToUnixTimeSeconds());
        for (var slot = 0; slot < slots.Length; slot++)
        {
            var start = origin + (slot * length);
            slots[slot] = start < covered.From || start + length > covered.To ? double.NaN : 0;
        }

        foreach (var (start, end, stated, row) in Overlapping(day.Start, day.End))
        {
            var value = !keepsFilled && filled?[row] == true ? double.NaN : stated;
            for (var slot = Math.Max(0, (start - origin) / length); slot < slots.Length && origin + (slot * length) < end; slot++)
            {
                double shared = Math.Min(end, origin + ((slot + 1) * length)) - Math.Max(start, origin + (slot * length));
                slots[slot] += value * (shared / (Unit.Quantity == Quantity.Energy ? end - start : length));
            }
        }

        return slots;
    }

    /// <summary>The worst quality in each slot.</summary>
    public ReadingQuality[] Qualities(DeliveryDay day)
    {
        var slots = new ReadingQuality[day.Slots];
        var origin = day.Start.ToUnixTimeSeconds();
        var length = (long)day.Slot.TotalSeconds;
        foreach (var reading in qualities is null ? [] : Overlapping(day.Start, day.End))
        {
            var first = Math.Max(0, (reading.Start - origin) / length);
            for (var slot = first; slot < slots.Length && origin + (slot * length) < reading.End; slot++)
            {
                slots[slot] = reading.Quality > slots[slot] ? reading.Quality : slots[slot];
            }
        }

        return slots;
    }

    /// <summary>A line that reports the gaps filled in this time, if there are any.</summary>
    public string[] FilledNote(Instant from, Instant to, DateTimeZone zone) =>
        filled is not null && Overlapping(from, to).Where(reading => filled[reading.Row]).ToList() is [var first, ..] all
            ? [$"{Path}: {Name} had no value for {all.Count} {(all.Count == 1 ? "interval" : "intervals")}, now filled, "
                + $"from {Zones.Show(Instant.FromUnixTimeSeconds(first.Start), zone)}."]
            : [];

    /// <summary>All intervals, with NaN for a missing value. Each one's row is its index.</summary>
    internal IEnumerable<IntervalValue> Readings() => Overlapping(Start, End);

    /// <summary>Other values from the same file.</summary>
    internal TimeSeries With(string name, List<IntervalValue> readings, IReadOnlyList<string> warnings) =>
        new(Path, name, Unit, Zone, readings, filled: null) { Warnings = warnings, Remarks = Remarks };

    /// <summary>The index from which the intervals are exactly these slots, as they mostly are.</summary>
    private int? SameIntervals(long origin, long length, int count) =>
        runs is [var (_, start, own)] && own == length && origin >= start && (origin - start) % length == 0
            && ((origin - start) / length) + count <= values.Length
            ? (int)((origin - start) / length)
            : null;

    private InputException NotCovered(DeliveryDay day) => new(Invariant($"{Path}: {Name} does not cover {day.Date:uuuu-MM-dd}")
        + $" in {day.Zone.Id}. It runs from {Zones.Show(Start, day.Zone)} to {Zones.Show(End, day.Zone)}.");

    private SeriesInterval ToInterval(IntervalValue reading) => new(
        Instant.FromUnixTimeSeconds(reading.Start),
        Instant.FromUnixTimeSeconds(reading.End),
        double.IsNaN(reading.Value) ? null : reading.Value,
        reading.Row >= 0 && filled?[reading.Row] == true)
    {
        Quality = reading.Quality,
    };

    /// <summary>The intervals that share time with a span. Each one's row is its index.</summary>
    private IEnumerable<IntervalValue> Overlapping(Instant start, Instant end)
    {
        var (from, to) = (start.ToUnixTimeSeconds(), end.ToUnixTimeSeconds());
        for (var r = Math.Max(0, runs.FindLastIndex(run => run.Start <= from)); r < runs.Count && runs[r].Start < to; r++)
        {
            var (first, origin, length) = runs[r];
            var count = (r + 1 < runs.Count ? runs[r + 1].First : values.Length) - first;
            for (var k = Math.Max(0, (from - origin) / length); k < count && origin + (k * length) < to; k++)
            {
                yield return new(origin + (k * length), origin + ((k + 1) * length), values[first + k], first + (int)k)
                {
                    Quality = qualities is null ? ReadingQuality.Measured : qualities[first + k],
                };
            }
        }
    }
}
