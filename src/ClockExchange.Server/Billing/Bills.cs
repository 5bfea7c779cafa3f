using ClockExchange.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>Settles awards against meter readings.</summary>
internal static class Bills
{
    private static readonly AwardCharges None = new(0.00m, 0.00m, 0.00m, 0.00m, 0.00m);

    public static MemberBill Of(Ledger ledger, Seat seat)
    {
        var settled = Views.Settlement(ledger);
        var charges = seat.Position < 0 ? None : settled.Charges[seat.Position];
        var (difference, latest, corrections) = (0.00m, 0.00m, new List<Correction>());
        foreach (var (entry, reading, late) in seat.Readings)
        {
            if (late)
            {
                corrections.Add(new(entry.At, reading.Difference - latest));
            }
            else
            {
                difference = reading.Difference;
            }

            latest = reading.Difference;
        }

        var missing = Meter(ledger, seat).Count(value => value is null);
        return new(
            seat.Id,
            seat.Name,
            missing == 0 ? BillStatus.Final : BillStatus.Provisional,
            ledger.Opened.Delivery.Currency,
            ledger.Billed?.At,
            charges,
            difference,
            [.. corrections],
            Payment(charges) + charges.LocalFee + latest,
            missing);
    }

    /// <summary>The entry that issues the bills, or null if they have been issued.</summary>
    public static Billed? Issue(Ledger ledger, DateTimeOffset now)
    {
        _ = Views.Settlement(ledger);
        return ledger.Billed is null ? new(now) : null;
    }

    /// <summary>The entry for those readings that change anything, or null if none does.</summary>
    public static Metered? Take(Ledger ledger, Reading[] readings, DateTimeOffset now)
    {
        _ = Views.Settlement(ledger);
        var (seen, changed) = (new HashSet<Guid>(), new List<MemberMeter>());
        foreach (var (i, reading) in readings.Index())
        {
            Require.That(reading is not null, $"readings[{i}] is null.");
            Require.That(seen.Add(reading.Member), $"readings[{i}] names member {reading.Member} a second time.");
            Require.Numbers($"readings[{i}].meter", [.. reading.Meter.Select(value => value ?? 0)], ledger.Opened.Delivery.Slots);
            var seat = ledger.SeatOf(reading.Member);
            var known = Meter(ledger, seat);
            double?[] meter = [.. reading.Meter.Select((value, slot) => value ?? known[slot])];
            if (!meter.SequenceEqual(known))
            {
                changed.Add(new(seat.Id, meter, Difference(ledger, seat, meter)));
            }
        }

        return changed.Count == 0 ? null : new(now, [.. changed]);
    }

    /// <summary>What the supplier charges for the part of the meter's flow that the award does not cover.</summary>
    public static decimal Difference(Ledger ledger, Seat seat, double?[] meter)
    {
        var award = Views.Award(ledger, seat)?.Package;
        return Cents.Round(meter.Select((reading, slot) => (reading - (award?[slot] ?? 0)) switch
        {
            null => 0,
            > 0 and var more => more * seat.Tariff.Import[slot],
            var less => less.Value * seat.Tariff.Export[slot],
        }).Sum());
    }

    public static AwardCharges[] Charge(Outcome outcome) =>
        Array.ConvertAll(
            Bill.For(outcome), bill => new AwardCharges(bill.Market, bill.Fee, bill.Credit, bill.ImportCharge, bill.LocalFee));

    /// <summary>What goes to the operator.</summary>
    public static decimal Payment(AwardCharges charges) => charges.Market + charges.Fee + charges.ImportCharge - charges.Credit;

    private static double?[] Meter(Ledger ledger, Seat seat) =>
        seat.Readings is [.., var last] ? last.Reading.Meter : new double?[ledger.Opened.Delivery.Slots];
}
