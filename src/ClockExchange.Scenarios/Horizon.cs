using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios;

/// <summary>The slots that a market covers: those of a day, or just a number of them.</summary>
public sealed record Horizon(int Slots, double SlotHours, DeliveryDay? Day = null)
{
    /// <summary>
    /// Stands in where the file states the horizon wrongly, so that the rest can be checked. Nothing is built on it.
    /// </summary>
    public static Horizon Unknown { get; } = new(0, 1);

    /// <summary>The files and the currency that series for these slots are read with.</summary>
    public SeriesSources? Sources { get; init; }

    /// <summary>Whether these slots are history for a forecast, in which a file's missing values are NaN and no fault.</summary>
    public bool IsHistory { get; init; }

    /// <summary>The length of the slots that the file's numbers and lists are written for, if it is not that of these.</summary>
    public int? WrittenMinutes { get; init; }

    /// <summary>Each of its days, if it has more than one. <see cref="Day"/> is then the first, which is traded.</summary>
    public ImmutableArray<Horizon> Days { get; private init; } = [];

    /// <summary>Whether the prices in a file count as known for the days after the first.</summary>
    public bool KnowsLaterPrices { get; private init; }

    public int DayCount => Math.Max(1, Days.Length);

    /// <summary>The last slot of each day but the last.</summary>
    public ImmutableArray<int> LastSlotsOfDays =>
        [.. Enumerable.Range(1, DayCount - 1).Select(count => Days.Take(count).Sum(day => day.Slots) - 1)];

    public bool IsKnown => Slots > 0;

    public int SlotMinutes => (int)Math.Round(60 * SlotHours);

    /// <summary>The same time in the file's own slots.</summary>
    public Horizon AsWritten => WrittenMinutes is { } minutes
        ? new(
            (int)Math.Ceiling((double)Slots * SlotMinutes / minutes),
            minutes / 60.0,
            Day is null ? null : Day with { Slot = Duration.FromMinutes(minutes) })
        : this;

    public static Horizon Of(DeliveryDay day) => new(day.Slots, day.SlotHours, day);

    /// <summary>Its day and so many more.</summary>
    public Horizon Extended(int more, bool knowsLaterPrices)
    {
        ImmutableArray<Horizon> days =
        [
            .. from offset in Enumerable.Range(0, more + 1)
               let day = Day! with { Date = Day.Date.PlusDays(offset) }
               where !day.IsSkipped
               select this with { Slots = day.Slots, Day = day },
        ];
        return this with { Slots = days.Sum(day => day.Slots), Days = days, KnowsLaterPrices = knowsLaterPrices };
    }

    /// <summary>A slot as a message names it.</summary>
    public string Describe(int slot) =>
        Invariant($"slot {slot + 1}")
        + (Day is null ? "" : Invariant($" ({Day.Date:uuuu-MM-dd} {ClockTime.Show(Day.ClockAt(slot))})"));

    public double[] Always(double value)
    {
        var values = new double[Slots];
        Array.Fill(values, value);
        return values;
    }
}
