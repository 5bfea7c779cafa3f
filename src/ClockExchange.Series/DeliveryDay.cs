using NodaTime;

namespace ClockExchange.Series;

/// <summary>One local day cut into slots. Where the clocks change it has fewer or more: 92, 96 or 100 quarter-hours.</summary>
public sealed record DeliveryDay(LocalDate Date, DateTimeZone Zone, Duration Slot)
{
    public Instant Start => Zone.AtStartOfDay(Date).ToInstant();

    public Instant End => Zone.AtLeniently(Date.PlusDays(1).AtMidnight()).ToInstant();

    /// <summary>Whether the date never happened, because the zone crossed the date line.</summary>
    public bool IsSkipped => Zone.AtLeniently(Date.At(LocalTime.Noon)).Date != Date;

    /// <summary>Whether the day is a whole number of slots long.</summary>
    public bool IsWhole => double.IsInteger((End - Start) / Slot);

    public int Slots => (int)((End - Start) / Slot);

    public double SlotHours => Slot.TotalHours;

    public DeliveryDay Next => this with { Date = Date.PlusDays(1) };

    public Instant StartOf(int slot) => Start + (Slot * slot);

    /// <summary>The start of a slot, with the offset that the local clock has then.</summary>
    public DateTimeOffset LocalStartOf(int slot) => StartOf(slot).InZone(Zone).ToDateTimeOffset();
}
