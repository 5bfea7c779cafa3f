using ClockExchange.Billing;
using ClockExchange.Series;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>The bills under tariff: the award in full, and reading less award at the member's own prices.</summary>
internal static class TariffBills
{
    private static readonly AwardCharges None = new(0.00m, 0.00m, 0.00m, 0.00m, 0.00m);

    /// <summary>The bill of one member, or with null those of all.</summary>
    public static MemberBill[] Of(Ledger ledger, Guid? member) =>
        [.. (member is { } one ? [ledger.SeatOf(one)] : ledger.Seats).Select(seat => Of(ledger, seat))];

    private static MemberBill Of(Ledger ledger, Seat seat)
    {
        var settled = Views.Settlement(ledger);
        var charges = seat.Position < 0 ? None : settled.Charges[seat.Position];
        var difference = 0.00m;
        var latest = 0.00m;
        var corrections = new List<Correction>();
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
            missing)
        {
            Warnings = [.. TariffWarnings.Of(ledger, seat), .. TariffWarnings.Unread(ledger, seat, Payment(charges))],
        };
    }

    /// <summary>The entry for those stored readings that the record lacks, or null if it lacks none.</summary>
    public static Metered? Update(Ledger ledger, Dictionary<Guid, DayReadings> stored, DateTimeOffset now)
    {
        var changed = new List<MemberMeter>();
        foreach (var seat in ledger.Seats.Where(seat => stored.ContainsKey(seat.Id)))
        {
            var readings = stored[seat.Id].In(ledger.Opened.Delivery.Slots);
            var net = readings.Total(MeterDirection.Import).Zip(readings.Total(MeterDirection.Export), (a, b) => a - b);
            var known = Meter(ledger, seat);
            double?[] meter = [.. net.Select((value, slot) => double.IsNaN(value) ? known[slot] : value)];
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
        var flows = MeterFlows.OfNet(Array.ConvertAll(meter, value => value ?? 0));
        var day = new MemberDay(seat.Name, flows, seat.Tariff.Import, seat.Tariff.Export)
        {
            Award = Views.Award(ledger, seat)?.Package[ledger.Opened.Delivery.Index().EnergyRange],
            Missing = Array.ConvertAll(meter, value => value is null),
        };
        return Cents.Round(day.Difference());
    }

    public static AwardCharges[] Charge(Outcome outcome) =>
        Array.ConvertAll(
            Bill.For(outcome), bill => new AwardCharges(bill.Market, bill.Fee, bill.Credit, bill.ImportCharge, bill.LocalFee));

    /// <summary>What goes to the operator.</summary>
    public static decimal Payment(AwardCharges charges) => charges.Market + charges.Fee + charges.ImportCharge - charges.Credit;

    public static double?[] Meter(Ledger ledger, Seat seat) =>
        seat.Readings is [.., var last] ? last.Reading.Meter : new double?[ledger.Opened.Delivery.Slots];
}
