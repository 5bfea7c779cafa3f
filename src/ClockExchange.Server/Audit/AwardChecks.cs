using ClockExchange.Billing;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Audit;

/// <summary>Checks a settlement against the answers on record. Each check lists what is wrong.</summary>
internal sealed class AwardChecks(Ledger ledger, Settled settled)
{
    private const double Rounding = 1e-8;
    private const decimal Cent = 0.01m;

    private readonly AuctionResult result = settled.Result;

    /// <summary>The members' awards, and that of the hedge.</summary>
    private readonly AwardInfo[] awards =
        settled.Result.Hedge is { } hedge ? [.. settled.Result.Members, hedge] : settled.Result.Members;

    public static bool Agree(double[] expected, double[] actual) =>
        expected.Length == actual.Length && expected.Zip(actual).All(pair => Agree(pair.First, pair.Second));

    public static bool Agree(double expected, double actual, double scale = 0) =>
        Math.Abs(expected - actual) <= Rounding * (1 + Math.Abs(expected) + scale);

    public IEnumerable<string> CheckAwards()
    {
        var awarded = result.Members.Select(award => (award.Member, award.Name));
        if (!awarded.SequenceEqual(ledger.Bidders.Select(seat => (seat.Id, seat.Name)))
            || (result.Hedge is null) != (ledger.Hedge is null))
        {
            return ["the awards are not one for each member that registered"];
        }

        var objections = ledger.Bidders.Zip(result.Members, (seat, award) =>
            Objection(award, seat.Bidder!, round => seat.Answers.GetValueOrDefault(round)?.Content.Package));
        if (result.Hedge is { } hedged)
        {
            objections = objections.Append(ObjectionToHedge(hedged, Member.Of(ledger.Hedge!)));
        }

        return objections.Zip(awards, (text, award) => text is null ? null : $"{award.Name}: {text}").OfType<string>();
    }

    public IEnumerable<string> CheckPayments()
    {
        if (ledger.Rounds.ElementAtOrDefault(result.BestRound - 1)?.Prices.SequenceEqual(result.Prices) != true)
        {
            yield return $"the clearing prices are not those of round {result.BestRound}";
        }

        var remainder = Total(volume => volume);
        var bought = Total(volume => Math.Max(0, volume));
        foreach (var award in awards)
        {
            var (importCharge, localFee) = NetworkCharges(award, remainder, bought);
            if (award.Fee < 0 || award.Credit < 0
                || !Agree(Worth(award) + award.Fee + award.ImportCharge - award.Credit, award.Payment))
            {
                yield return $"{award.Name}: the payment is not the package at the clearing prices, with its fee and credit";
            }

            if (!Agree([importCharge, localFee], [award.ImportCharge, award.LocalFee]))
            {
                yield return $"{award.Name}: the local fee or the import charge does not fit the package";
            }
        }

        var cost = remainder.Select((volume, j) => volume * ledger.Products[j].Band.GridPrice(volume)).Sum();
        var paid = awards.Sum(award => award.Payment);
        var turnover = awards.Sum(award => Math.Abs(award.Payment));
        if (!Agree(remainder, result.External.Package) || !Agree(cost, result.External.Cost, turnover))
        {
            yield return "the trade with the grid is not the sum of the awards at the grid's prices";
        }

        if (!Agree(cost, paid, turnover))
        {
            yield return Invariant($"the members pay {paid:G10}, but the grid costs {cost:G10}");
        }
    }

    public IEnumerable<string> CheckTariffBills()
    {
        if (settled.Charges.Length != result.Members.Length
            || settled.Charges.Sum(TariffBills.Payment) != Cents.Round(result.External.Cost))
        {
            yield return "the bills do not add up to the cost of the grid";
        }

        foreach (var (award, billed) in result.Members.Zip(settled.Charges))
        {
            double[] exact = [Worth(award), award.Fee, award.Credit, award.ImportCharge, award.LocalFee];
            decimal[] lines = [billed.Market, billed.Fee, billed.Credit, billed.ImportCharge, billed.LocalFee];
            if (exact.Zip(lines).Any(line => Math.Abs(Math.Round((decimal)line.First, 6) - line.Second) > Cent))
            {
                yield return $"{award.Name}: a line of the bill is more than a cent from the award";
            }
        }

        foreach (var seat in ledger.Seats.Where(seat =>
            seat.Readings.Any(each => each.Reading.Difference != TariffBills.Difference(ledger, seat, each.Reading.Meter))))
        {
            yield return $"{seat.Name}: reading less award is not billed at the member's tariff";
        }
    }

    /// <summary>The hedge's limits state its whole demand, so it may also be awarded any volumes within them.</summary>
    private string? ObjectionToHedge(AwardInfo award, Member hedge)
    {
        if (award.Shares is [])
        {
            return hedge.Limits.FirstBreach(award.Package) < 0 ? null : "the package is outside its limits";
        }

        return Objection(award, hedge, round =>
            ledger.Rounds.ElementAtOrDefault(round - 1) is { } announced ? ledger.HedgeAnswer(announced) : null);
    }

    private string? Objection(AwardInfo award, Member bidder, Func<int, double[]?> answerTo)
    {
        if (award.Shares.Any(share => !(share.Weight > 0))
            || (award.Shares is not [] && !Agree(1, award.Shares.Sum(share => share.Weight))))
        {
            return "the weights of its offers are not shares of 1";
        }

        if (award.Shares.Length > 1 && !bidder.AcceptsMixes)
        {
            return "it was awarded a mix, but accepts none";
        }

        if (award.Shares is [] && answerTo(result.BestRound) is not null)
        {
            return "it answered at the clearing prices, but was awarded none of its offers";
        }

        var mix = new double[ledger.Products.Length];
        foreach (var (round, weight) in award.Shares)
        {
            var offer = round == 0 ? bidder.Alone?.Offer(ledger.Products) : answerTo(round);
            if (offer is null)
            {
                return round == 0 ? "it registered no plan alone" : $"it did not answer round {round}";
            }

            Vectors.AddScaled(mix, weight, offer);
        }

        return Agree(mix, award.Package) ? null : "the package is not what its offers add up to";
    }

    private double Worth(AwardInfo award) => Vectors.Dot(result.Prices, award.Package);

    private double[] Total(Func<double, double> part) =>
        [.. ledger.Products.Select((_, j) => awards.Sum(award => part(award.Package[j])))];

    /// <summary>Each purchase comes from the grid and from neighbours in the same proportion as all purchases.</summary>
    private (double ImportCharge, double LocalFee) NetworkCharges(AwardInfo award, double[] remainder, double[] bought)
    {
        var (importCharge, owed) = (0.0, 0.0);
        foreach (var (j, product) in ledger.Products.Index().Where(each => award.Package[each.Index] > 0))
        {
            var imported = award.Package[j] * Math.Max(0, remainder[j]) / bought[j];
            importCharge += imported * (product.Band.High - product.PriceRange.High);
            owed += award.Package[j] * product.LocalFee;
        }

        return (importCharge, owed - importCharge);
    }
}
