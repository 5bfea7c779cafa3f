using NodaTime;

namespace ClockExchange.Scenarios;

/// <summary>One local day cut into slots. Where the clocks change it has fewer or more: 92, 96 or 100 quarter-hours.</summary>
internal sealed record DeliveryDay(LocalDate Date, DateTimeZone Zone, Duration Slot)
{
    public Instant Start => Zone.AtStartOfDay(Date).ToInstant();

    public Instant End => Zone.AtStartOfDay(Date.PlusDays(1)).ToInstant();

    /// <summary>Whether the day is a whole number of slots long.</summary>
    public bool IsWhole => double.IsInteger((End - Start) / Slot);

    public int Slots => (int)((End - Start) / Slot);

    public double SlotHours => Slot.TotalHours;

    public DeliveryDay Next => this with { Date = Date.PlusDays(1) };

    public Instant StartOf(int slot) => Start + (Slot * slot);
}
