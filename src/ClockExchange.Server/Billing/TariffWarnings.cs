using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>What firm and posted would refuse or leave unpaid. The settlement tariff lets it pass, and says so.</summary>
internal static class TariffWarnings
{
    private const double Cent = 0.01;
    private const int MostListed = 20;

    /// <summary>The result of an auction, with the warnings that its readings have added.</summary>
    public static AuctionResult Result(Ledger ledger)
    {
        var result = Views.Settlement(ledger).Result;
        var later = ledger.Seats.SelectMany(seat => Of(ledger, seat)).Distinct().Take(MostListed);
        return result with { Warnings = [.. result.Warnings, .. later] };
    }

    /// <summary>What is wrong with a member's readings, or with what it earns on them.</summary>
    public static IEnumerable<string> Of(Ledger ledger, Seat seat)
    {
        if (seat.Readings is not [.., var (entry, latest, _)])
        {
            return [];
        }

        var delivery = ledger.Opened.Delivery;
        var net = Array.ConvertAll(latest.Meter, value => value ?? double.NaN);
        var gain = GainWithoutFlow(ledger, seat, net);
        string?[] warnings =
        [
            ReadingChecks.NotEnded(delivery.Day, Schedule.Today(delivery.TimeZone, entry.At)),
            ReadingChecks.PastLimit(seat.Name, delivery.Day, net, delivery.SlotMinutes, ledger.Opened.Procedure.PowerLimit),
            gain < Cent
                ? null
                : Invariant($"{seat.Name} gains {gain:F2} {delivery.Currency} on awards that its meter does not show. ")
                    + "The settlements firm and posted pay nothing for those.",
        ];
        return warnings.OfType<string>();
    }

    /// <summary>Says so if a member is paid for an award that no reading bears out.</summary>
    public static IEnumerable<string> Unread(Ledger ledger, Seat seat, decimal payment)
    {
        var meter = TariffBills.Meter(ledger, seat);
        if (payment < 0 && meter.Count(value => value is null) is > 0 and var missing)
        {
            yield return Invariant($"{seat.Name} is paid {-payment} {ledger.Opened.Delivery.Currency} for its award, ")
                + $"though {missing} of its {meter.Length} slots have no reading.";
        }
    }

    /// <summary>
    /// What a member gains by trading with its own supplier the part of its award that did not flow. NaN is no reading.
    /// </summary>
    private static double GainWithoutFlow(Ledger ledger, Seat seat, double[] net) => Views.Award(ledger, seat) is { } award
        ? GainWithoutFlow(ledger, seat, award.Package, ledger.Settled!.Result.Prices, net)
        : 0;

    /// <inheritdoc cref="GainWithoutFlow(Ledger, Seat, double[])"/>
    public static double GainWithoutFlow(
        Ledger ledger, Seat seat, IReadOnlyList<double> package, IReadOnlyList<double> prices, double[] net)
    {
        var index = ledger.Opened.Delivery.Index();
        var gain = 0.0;
        foreach (var (slot, flow) in net.Index().Where(each => !double.IsNaN(each.Item)))
        {
            var j = index.Energy(slot);
            var unmet = package[j] - Math.Clamp(package[j], Math.Min(0, flow), Math.Max(0, flow));
            var paid = unmet > 0 ? prices[j] + ledger.Products[j].LocalFee : prices[j];
            gain += Math.Max(0, unmet * (seat.SupplierPrices(ledger.Products[j]).GridPrice(-unmet) - paid));
        }

        return gain;
    }
}
