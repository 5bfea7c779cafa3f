using NodaTime;

namespace ClockExchange.Series.Forecasts;

/// <summary>A day of history, and which of its slots stands for each slot of the day to forecast.</summary>
internal sealed class PastDay
{
    private const int NoSlot = -1;

    private readonly int slots;

    // Both are null where each slot stands for itself, as it does unless the clocks have changed.
    private readonly int[]? byClock;
    private readonly int[]? bySun;

    public PastDay(DeliveryDay day, DeliveryDay target)
    {
        Day = day;
        IsOrdinary = !day.IsSkipped && day.IsWhole;
        slots = IsOrdinary ? day.Slots : 0;
        var offset = day.Zone.GetUtcOffset(target.Start);
        Instant[] ends = IsOrdinary ? [day.Start, day.End, target.End] : [];
        if (!Array.TrueForAll(ends, end => day.Zone.GetUtcOffset(end) == offset))
        {
            byClock = Match(target, (each, slot) => each.ClockAt(slot));
            bySun = Match(target, (each, slot) => (int)(each.StartOf(slot).InUtc().TickOfDay / NodaConstants.TicksPerMinute));
        }
    }

    public DeliveryDay Day { get; }

    /// <summary>Whether the day happened, and was a whole number of slots long.</summary>
    public bool IsOrdinary { get; }

    /// <exception cref="ArgumentException">There is not one value for each slot of this day.</exception>
    public double[] Align(double[] values, Rhythm rhythm)
    {
        if (values.Length != slots)
        {
            throw new ArgumentException(Invariant($"{Day.Date:uuuu-MM-dd} has {slots} slots, but got {values.Length} values."));
        }

        var sources = rhythm == Rhythm.Clock ? byClock : bySun;
        return sources is null ? values : Array.ConvertAll(sources, source => source == NoSlot ? double.NaN : values[source]);
    }

    /// <summary>For each slot of the target, the first slot of this day that holds the same minute of the day.</summary>
    private int[] Match(DeliveryDay target, Func<DeliveryDay, int, int> minuteOf)
    {
        var length = (int)Day.Slot.TotalMinutes;
        int[] starts = [.. Enumerable.Range(0, slots).Select(slot => minuteOf(Day, slot))];
        return
        [
            .. Enumerable.Range(0, target.Slots).Select(slot => minuteOf(target, slot)).Select(minute =>
                Array.FindIndex(starts, start => (minute - start + ClockTime.Day) % ClockTime.Day < length)),
        ];
    }
}
