using ClockExchange.Server.Networks;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Running;

/// <summary>
/// The exchange's bids for members who have only a meter. Each trades its forecast flow wherever the price is no worse than its
/// own tariff. They go on record like any other bid.
/// </summary>
internal static class MeterBids
{
    /// <summary>As registration closes: the entry for those who have a forecast and did not register, or null.</summary>
    public static Registered? Register(Ledger ledger, Seat[] removed, DateTimeOffset now)
    {
        if (ledger.Rounds.Count > 0)
        {
            return null;
        }

        MemberRegistration[] registrations =
        [
            .. ledger.Seats.Except(removed).Where(seat => seat is { Bidder: null, MeterOnly.Forecast: not null })
                .Select(seat => new MemberRegistration(seat.Id, Registration(ledger, seat))),
        ];
        return registrations is [] ? null : new(now, registrations, ByExchange: true);
    }

    /// <summary>The entry with their answers to the open round, or null if that is on record or nobody needs it.</summary>
    public static Answered? Answer(Ledger ledger, DateTimeOffset now)
    {
        if (ledger is not { Standing.Status: Phase.Bidding, Represented: [var first, ..], Rounds: [.., var round] }
            || first.Answers.ContainsKey(round.Round))
        {
            return null;
        }

        var answers = ledger.Represented.Select(seat =>
            new MemberAnswer(seat.Id, Wanted(ledger, seat, round), Meter: seat.StatesMeter ? ledger.FlowAlone(seat) : null));
        return new(now, round.Round, [.. answers]);
    }

    private static Registration Registration(Ledger ledger, Seat seat)
    {
        var flow = new double[ledger.Products.Length];
        seat.MeterOnly!.Forecast.CopyTo(flow.AsSpan(ledger.Opened.Delivery.Index().EnergyRange));
        var limits = ledger.LimitsOf(
            new(Array.ConvertAll(flow, net => Math.Min(0, net)), Array.ConvertAll(flow, net => Math.Max(0, net))));
        double[] plan = [.. limits.Least.Zip(limits.Most, (least, most) => least + most)];
        var onNetwork = ledger.Opened.Network is not null;
        return new([.. limits.Least], [.. limits.Most], AcceptsMixes: true, plan, CaresOnlyForCost: true, StatesMeter: onNetwork);
    }

    private static double[] Wanted(Ledger ledger, Seat seat, Announced round)
    {
        var prices = Question.Of(ledger, seat, round).Prices;
        bool Pays(int j, double volume)
        {
            var own = seat.SupplierPrices(ledger.Products[j]);
            return volume > 0 ? prices[j] <= own.High - ledger.Products[j].LocalFee : prices[j] >= own.Low;
        }

        return [.. seat.Registration!.Content.PlanAlone!.Select((volume, j) => Pays(j, volume) ? volume : 0)];
    }
}
