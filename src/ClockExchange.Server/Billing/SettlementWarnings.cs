using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>Finds the signs that one member's bidding has cost the others, although every answer was allowed.</summary>
internal static class SettlementWarnings
{
    private const double Cent = 0.01;
    private const int Outsized = 10;
    private const int MostNamed = 5;

    /// <param name="ledger">The auction.</param>
    /// <param name="outcome">How it ended.</param>
    /// <param name="awards">The members' awards, without that of the hedge.</param>
    public static IEnumerable<string> Of(Ledger ledger, Outcome outcome, Award[] awards)
    {
        var seats = ledger.Bidders;
        var reach = seats.Select(seat => ledger.Products.Select((_, j) => seat.Bidder!.Limits.Largest(j)).Sum()).ToList();
        if (seats.Length > 2 && reach.Max() > Outsized * (reach.Sum() - reach.Max()))
        {
            yield return $"{seats[reach.IndexOf(reach.Max())].Name} registered limits more than {Outsized} times those of all "
                + "others together, so its answers decide the prices. The setting powerLimit bounds them.";
        }

        foreach (var warning in ledger.Opened.Sharing is null ? OfPayments(ledger, outcome, awards) : [])
        {
            yield return warning;
        }

        if (awards.Where(award => award.Shares.IsEmpty).Select(award => award.Name).ToList() is [_, ..] silent)
        {
            yield return $"Round {outcome.BestRound} set the prices, and had no answer from {List(silent)}.";
        }
    }

    /// <summary>Only the settlement tariff bills an award's payment.</summary>
    private static IEnumerable<string> OfPayments(Ledger ledger, Outcome outcome, Award[] awards)
    {
        var currency = ledger.Opened.Delivery.Currency;
        var fees = awards.Sum(award => award.Fee - Math.Max(0, award.Network?.Net ?? 0));
        var saved = Saved(ledger, awards);
        if (fees > saved + Cent)
        {
            var top = awards.MaxBy(award => award.Credit)!;
            yield return Invariant($"The fees of {fees:F2} {currency} exceed the {saved:F2} that local trade saves.")
                + (top.Credit > fees / 2 ? Invariant($" {top.Name} is credited {top.Credit:F2} of them.") : "");
        }

        if (Worst(ledger, awards, (seat, award) => Loss(ledger, seat, award)) is var (loss, losers))
        {
            yield return Invariant($"The award costs up to {loss:F2} {currency} more than at the member's own tariff for ")
                + $"{losers}.";
        }

        var noFlow = new double[ledger.Opened.Delivery.Slots];
        double Arbitrage(Seat seat, Award award) =>
            TariffWarnings.GainWithoutFlow(ledger, seat, award.Package, outcome.Prices, noFlow);
        if (Worst(ledger, awards, Arbitrage) is var (gain, gainers))
        {
            yield return Invariant($"With its meter at 0, a member's own tariff would earn it up to {gain:F2} {currency} ")
                + $"on its award: {gainers}. The settlements firm and posted pay nothing for that.";
        }
    }

    /// <summary>The highest amount, and the members for whom it is above a cent; null if there are none.</summary>
    private static (double Amount, string Names)? Worst(Ledger ledger, Award[] awards, Func<Seat, Award, double> amount)
    {
        var found = ledger.Bidders.Zip(awards, (seat, award) => (seat.Name, Amount: amount(seat, award)))
            .Where(each => each.Amount > Cent)
            .OrderByDescending(each => each.Amount)
            .ToList();
        return found is [var worst, ..] ? (worst.Amount, List(found.ConvertAll(each => each.Name))) : null;
    }

    private static double Saved(Ledger ledger, Award[] awards) => ledger.Products
        .Select((product, j) => product.PriceRange.Width * Math.Min(
            awards.Sum(award => Math.Max(0, award.Package[j])), awards.Sum(award => Math.Max(0, -award.Package[j]))))
        .Sum();

    private static double Loss(Ledger ledger, Seat seat, Award award) => award.Payment + award.LocalFee
        - award.Package.Select((volume, j) => volume * seat.SupplierPrices(ledger.Products[j]).GridPrice(volume)).Sum();

    private static string List(List<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
}
