using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>Finds the signs that one member's bidding has cost the others, although every answer was allowed.</summary>
internal static class SettlementWarnings
{
    private const double Cent = 0.01;
    private const int Outsized = 10;
    private const int MostNamed = 5;

    public static IEnumerable<string> Of(Ledger ledger, Outcome outcome)
    {
        var (seats, awards, currency) = (ledger.Bidders, outcome.Awards, ledger.Opened.Delivery.Currency);
        var reach = seats.Select(seat => ledger.Products.Select((_, j) => seat.Bidder!.Limits.Largest(j)).Sum()).ToList();
        if (seats.Length > 2 && reach.Max() > Outsized * (reach.Sum() - reach.Max()))
        {
            yield return $"{seats[reach.IndexOf(reach.Max())].Name} registered limits more than {Outsized} times those of all "
                + "others together, so its answers decide the prices. The setting powerLimit bounds them.";
        }

        var (fees, saved) = (awards.Sum(award => award.Fee), Saved(ledger, awards));
        if (fees > saved + Cent)
        {
            var top = awards.MaxBy(award => award.Credit)!;
            yield return Invariant($"The fees of {fees:F2} {currency} exceed the {saved:F2} that local trade saves.")
                + (top.Credit > fees / 2 ? Invariant($" {top.Name} is credited {top.Credit:F2} of them.") : "");
        }

        var losers = seats.Zip(awards, (seat, award) => (seat.Name, Loss: Loss(ledger, seat, award)))
            .Where(each => each.Loss > Cent)
            .OrderByDescending(each => each.Loss)
            .ToList();
        if (losers is [var worst, ..])
        {
            yield return Invariant($"The award costs up to {worst.Loss:F2} {currency} more than at the member's own tariff for ")
                + $"{List(losers.ConvertAll(each => each.Name))}.";
        }

        if (awards.Where(award => award.Shares.IsEmpty).Select(award => award.Name).ToList() is [_, ..] silent)
        {
            yield return $"Round {outcome.BestRound} set the prices, and had no answer from {List(silent)}.";
        }
    }

    private static double Saved(Ledger ledger, ImmutableArray<Award> awards) => ledger.Products
        .Select((product, j) => product.PriceRange.Width * Math.Min(
            awards.Sum(award => Math.Max(0, award.Package[j])), awards.Sum(award => Math.Max(0, -award.Package[j]))))
        .Sum();

    private static double Loss(Ledger ledger, Seat seat, Award award) => award.Payment + award.LocalFee
        - award.Package.Select((volume, j) => volume * seat.SupplierPrices(ledger.Products[j], j).GridPrice(volume)).Sum();

    private static string List(List<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
}
