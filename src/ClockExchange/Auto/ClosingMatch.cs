namespace ClockExchange.Auto;

/// <summary>Chooses the awards from the members' own offers, after a round in which all were asked at the same prices.</summary>
internal sealed class ClosingMatch
{
    private const double Accuracy = 1e-11;
    private const double Trust = 0.9;

    private readonly Market market;
    private readonly Offers offers;
    private readonly Round round;
    private readonly CancellationToken cancellation;
    private readonly Party[] parties;
    private readonly PriceBand[] ranges;

    public ClosingMatch(Market market, Offers offers, Round round, CancellationToken cancellation)
    {
        (this.market, this.offers, this.round, this.cancellation) = (market, offers, round, cancellation);
        parties = offers.Parties(round.Answered, cancellation);
        ranges = [.. market.Products.Select(product => product.PriceRange)];
    }

    /// <summary>
    /// An allocation that mixes even what cannot be mixed. It is quick, and shows whether a real one is worth seeking.
    /// </summary>
    public Allocation Relaxed() => Allocate(MixProgram.Solve(Menus(Likely), ranges, 1e-7, cancellation).Weights);

    /// <summary>The allocation likely to be best, unless only a more careful one is proven to leave nobody worse off.</summary>
    public Allocation Find()
    {
        var likely = Choose(Menus(Likely));
        if (likely.Lots.Any(lot => lot.Worth is null) || PaysItsWay(likely))
        {
            return likely;
        }

        // The plans alone, netted, always pay their way.
        return Choose(Menus(Proven)) is var careful && PaysItsWay(careful) ? careful : Allocate([.. parties.Select(PlansAlone)]);
    }

    private double[] PlansAlone(Party party)
    {
        bool IsPlan(int place) => Array.TrueForAll(party.Members, i =>
            offers.Values[i].Package(place).SequenceEqual(offers.Values[i].Package(RevealedValues.AlonePlace)));
        return Array.ConvertAll(party.Places, place => IsPlan(place) ? 1.0 : 0);
    }

    /// <summary>
    /// The estimate, drawn towards the least value that is proven, which keeps credits and the loss bound small.
    /// </summary>
    private double Likely(Party party, int choice)
    {
        var least = -party.Members.Sum(i => offers.Values[i].Bound(party.Places[choice], offers.Values[i].Latest));
        return least + (Trust * (party.Menu.Values[choice] - party.Menu.Values[0] - least));
    }

    private double Proven(Party party, int choice) => party.Members.Sum(i => offers.Values[i].Worth(party.Places[choice]));

    private Menu[] Menus(Func<Party, int, double> value) =>
        Array.ConvertAll(
            parties, party => party.Menu with { Values = [.. party.Places.Select((_, choice) => value(party, choice))] });

    private Allocation Choose(Menu[] menus)
    {
        var choices = WholeChoices.Find(menus, ranges, cancellation);
        var mixed = MixProgram.Solve(WholeChoices.Fix(menus, choices), ranges, Accuracy, cancellation).Weights;
        return Allocate([.. choices.Select((choice, p) =>
            choice == WholeChoices.Open ? mixed[p] : [.. menus[p].Values.Select((_, k) => k == choice ? 1.0 : 0)])]);
    }

    /// <summary>
    /// Whether the members' proven gains cover what the grid is paid, so that fees need leave nobody worse off.
    /// </summary>
    private bool PaysItsWay(Allocation allocation)
    {
        var costs = Trade.Of(market, allocation).Remainder.Select((volume, j) => ranges[j].GridPrice(volume) * volume).ToList();
        return allocation.Lots.Sum(lot => lot.Worth) >= costs.Sum() - (1e-12 * costs.Sum(Math.Abs));
    }

    private Allocation Allocate(double[][] weights)
    {
        var lots = new Lot[market.Members.Length];
        Array.Fill(lots, new([.. new double[ranges.Length]], [], Worth: 0));
        foreach (var (party, mix) in parties.Zip(weights))
        {
            // The interior point never quite reaches 0.
            var used = party.Places.Zip(mix, (place, weight) => (Place: place, Weight: weight))
                .Where(part => part.Weight > 1e-8)
                .ToList();
            var total = used.Sum(part => part.Weight);
            Array.ForEach(
                party.Members, i => lots[i] = Mix(offers.Values[i], used.Select(part => (part.Place, part.Weight / total))));
        }

        return new(round, [.. lots])
        {
            Inconsistent = [.. market.Members.Where((_, i) => offers.Values[i].IsInconsistent).Select(member => member.Name)],
        };
    }

    private Lot Mix(RevealedValues values, IEnumerable<(int Place, double Weight)> parts)
    {
        var (package, credit, worth) = (new double[ranges.Length], 0.0, 0.0);
        var preferred = Vectors.Dot(round.Prices.AsSpan(), values.Package(values.Latest));
        foreach (var (place, weight) in parts)
        {
            Vectors.AddScaled(package, weight, values.Package(place));
            var dearer = Vectors.Dot(round.Prices.AsSpan(), values.Package(place)) - preferred;
            credit += weight * Math.Max(0, values.Bound(place, values.Latest) + dearer);
            worth += weight * values.Worth(place);
        }

        var shares = parts.AggregateBy(part => values.RoundOf(part.Place), 0.0, (sum, part) => sum + part.Weight)
            .OrderBy(share => share.Key);
        return new(
            [.. package],
            [.. shares.Select(share => new Share(share.Key, Math.Min(1, share.Value)))],
            credit,
            values.Alone is null ? null : worth);
    }
}
