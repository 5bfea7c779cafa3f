using ClockExchange.Server.Markets;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Readings;

/// <summary>Checks readings that come as one net number a slot.</summary>
internal static class NetReadings
{
    /// <summary>Readings for the day of an auction.</summary>
    /// <param name="ledger">The auction.</param>
    /// <param name="roster">The market's members; null under tariff, which refuses only what it cannot bill.</param>
    /// <param name="sent">The readings.</param>
    /// <param name="now">When they came.</param>
    public static NewReadings[] Admit(Ledger ledger, Roster? roster, Reading[] sent, DateTimeOffset now)
    {
        var delivery = ledger.Opened.Delivery;
        if (roster is not null)
        {
            return Admit(roster, delivery, ledger.Opened.Procedure.PowerLimit, sent, now);
        }

        RequireShape(sent, delivery.Slots);
        return Array.ConvertAll(
            sent, reading => new NewReadings(ledger.SeatOf(reading.Member).Id, delivery.Day, DayReadings.OfNet(reading.Meter)));
    }

    /// <summary>Readings for a day that is shared.</summary>
    public static NewReadings[] Admit(Roster roster, Delivery delivery, double? powerLimit, Reading[] sent, DateTimeOffset now)
    {
        var day = delivery.Day;
        RequireShape(sent, delivery.Slots);
        if (ReadingChecks.NotEnded(day, Schedule.Today(delivery.TimeZone, now)) is { } early)
        {
            throw new RefusalException(Refusal.Invalid, early);
        }

        foreach (var (id, meter) in sent)
        {
            var member = roster.ById.GetValueOrDefault(id)
                ?? throw new RefusalException(Refusal.NotRegistered, $"Member {id} is not enrolled in this market.");
            Require.That(member.BelongsOn(day), Invariant($"{member.Name} is not a member on {day:O}."));
            var net = Array.ConvertAll(meter, value => value ?? double.NaN);
            if (ReadingChecks.PastLimit(member.Name, day, net, delivery.SlotMinutes, powerLimit) is { } excess)
            {
                throw new RefusalException(Refusal.OutOfLimits, excess);
            }
        }

        return Array.ConvertAll(sent, reading => new NewReadings(reading.Member, day, DayReadings.OfNet(reading.Meter)));
    }

    private static void RequireShape(Reading[] sent, int slots)
    {
        var seen = new HashSet<Guid>();
        foreach (var (i, reading) in sent.Index())
        {
            Require.That(reading is not null, $"readings[{i}] is null.");
            Require.That(seen.Add(reading.Member), $"readings[{i}] names member {reading.Member} a second time.");
            Require.Numbers($"readings[{i}].meter", [.. reading.Meter.Select(value => value ?? 0)], slots);
        }
    }
}
