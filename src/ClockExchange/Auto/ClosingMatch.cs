namespace ClockExchange.Auto;

/// <summary>Chooses the awards from the members' own offers, after a round in which all were asked at the same prices.</summary>
internal sealed class ClosingMatch(Market market, Offers offers, Matcher matcher, Round round, CancellationToken cancellation)
{
    /// <summary>The weight of an estimated value against the least that is proven. The rest keeps credits small.</summary>
    private const double Trust = 0.9;

    /// <summary>The interior point never quite reaches 0, so a weight below this is none.</summary>
    private const double LeastWeight = 1e-8;

    /// <summary>The share of the grid's bill by which sums of it may differ through rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly Party[] parties = offers.PartiesAt(round, cancellation);
    private readonly PriceBand[] ranges = [.. market.Products.Select(product => product.PriceRange)];

    /// <summary>
    /// An allocation that mixes even what cannot be mixed. It is quick, and shows whether a real one is worth seeking.
    /// </summary>
    public Allocation Relaxed() => Allocate(matcher.Relax(ValuedAt(Likely), ranges, cancellation));

    /// <summary>The allocation likely to be best, unless only a more careful one is proven to leave nobody worse off.</summary>
    /// <param name="earlier">The allocation that was found before, if any, to start from.</param>
    public Allocation Find(Allocation? earlier)
    {
        foreach (var (p, party) in parties.Index())
        {
            parties[p] = party with { Menu = party.Menu with { Guesses = Guesses(party, earlier) } };
        }

        var likely = Allocate(matcher.Choose(ValuedAt(Likely), ranges, cancellation));
        if (likely.Allotments.Any(allotment => allotment.Worth is null) || IsSafe(likely))
        {
            return likely;
        }

        // The plans alone, netted, always pay their way. But if they overload the network, somebody must give way.
        var alone = Allocate([.. parties.Select(PlansAlone)]);
        if (alone.IsOverloaded && !likely.IsOverloaded)
        {
            return likely;
        }

        var careful = Allocate(matcher.Choose(ValuedAt(Proven), ranges, cancellation));
        if (IsSafe(careful))
        {
            return careful;
        }

        return alone.IsOverloaded ? likely : alone;
    }

    /// <summary>For a party that has been fitted: its latest answers, and what it was given before.</summary>
    private int[] Guesses(Party party, Allocation? earlier)
    {
        var offered = offers.Values[party.Members[0]];
        if (party.Menu.Mixes || !offered.WasFitted)
        {
            return [];
        }

        int Choice(Func<int, ReadOnlySpan<double>> packageOf) => Math.Max(0, Array.FindIndex(party.Places, place =>
            Array.TrueForAll(party.Members, i => packageOf(i).SequenceEqual(offers.Values[i].Package(place)))));
        var latest = Choice(i => offers.Values[i].Package(offered.Latest));
        return earlier is null ? [latest] : [latest, Choice(i => earlier.Allotments[i].Package.AsSpan())];
    }

    private bool IsSafe(Allocation allocation) => !allocation.IsOverloaded && PaysItsWay(allocation);

    private double[] PlansAlone(Party party)
    {
        bool IsPlan(int place) => Array.TrueForAll(party.Members, i =>
            offers.Values[i].Package(place) == offers.Values[i].Package(MemberOffers.AlonePlace));
        return Array.ConvertAll(party.Places, place => IsPlan(place) ? 1.0 : 0);
    }

    /// <summary>
    /// The estimate, drawn towards the least value that is proven, which keeps credits and the loss bound small.
    /// </summary>
    private double Likely(Party party, int choice)
    {
        var least = -party.Members.Sum(i => offers.Values[i].Bound(party.Places[choice], offers.ClosingPlace(i)));
        return least + (Trust * (party.Menu.Values[choice] - party.Menu.Values[0] - least));
    }

    private double Proven(Party party, int choice) => party.Members.Sum(i => offers.Values[i].Worth(party.Places[choice]));

    private Party[] ValuedAt(Func<Party, int, double> value) => Array.ConvertAll(parties, party =>
    {
        double[] values = [.. party.Places.Select((_, choice) => value(party, choice))];
        return party with { Menu = party.Menu with { Values = values } };
    });

    /// <summary>
    /// Whether the members' proven gains cover what the grid is paid, so that fees need leave nobody worse off.
    /// </summary>
    private bool PaysItsWay(Allocation allocation)
    {
        var costs = Trade.Of(market, allocation).Remainder.Select((volume, j) => ranges[j].GridPrice(volume) * volume).ToList();
        var worth = allocation.Allotments.Sum(allotment => allotment.Worth ?? 0);
        return worth >= costs.Sum() - (Rounding * costs.Sum(Math.Abs));
    }

    private Allocation Allocate(double[][] weights)
    {
        var allotments = new Allotment[market.Members.Length];
        Array.Fill(allotments, new([.. new double[ranges.Length]], [], Worth: 0));
        foreach (var (party, mix) in parties.Zip(weights))
        {
            var used = party.Places.Zip(mix, (place, weight) => new Part(place, weight))
                .Where(part => part.Weight > LeastWeight)
                .ToArray();
            var total = used.Sum(part => part.Weight);
            var parts = Array.ConvertAll(used, part => part with { Weight = part.Weight / total });
            foreach (var member in party.Members.Where(member => member != offers.KnownHedge))
            {
                allotments[member] = Mix(member, parts);
            }
        }

        if (offers.KnownHedge is >= 0 and var hedge && round.Answered(hedge))
        {
            var remainder = Trade.Of(market, new(round, [.. allotments])).Remainder;
            allotments[hedge] = HedgeCurve.Allot(market, market.Members[hedge], round.Prices, remainder);
        }

        return matcher.Judge(new(round, [.. allotments])
        {
            Inconsistent = [.. market.Members.Where((_, i) => offers.Values[i].IsInconsistent).Select(member => member.Name)],
        });
    }

    private Allotment Mix(int member, Part[] parts)
    {
        var values = offers.Values[member];
        var closing = offers.ClosingPlace(member);
        var prices = round.Announcement.For(member).AsSpan();
        var preferred = Vectors.Dot(prices, values.Package(closing));
        var package = new double[ranges.Length];
        var regret = 0.0;
        var worth = 0.0;
        foreach (var (place, weight) in parts)
        {
            Vectors.AddScaled(package, weight, values.Package(place));
            var dearer = Vectors.Dot(prices, values.Package(place)) - preferred;
            regret += weight * Math.Max(0, values.Bound(place, closing) + dearer);
            worth += weight * values.Worth(place);
        }

        var shares = parts.AggregateBy(part => values.RoundOf(part.Place), 0.0, (sum, part) => sum + part.Weight)
            .OrderBy(share => share.Key)
            .Select(share => new Share(share.Key, Math.Min(1, share.Value)));
        var allotment = new Allotment([.. package], [.. shares], Worth: values.Alone is null ? null : worth);
        if (values.IsInconsistent)
        {
            // Answers that contradict each other prove no loss, so there is nothing to make up for.
            return allotment;
        }

        var lossAgainstAlone = values.Alone is null ? 0 : Math.Max(0, Vectors.Dot(prices, package) - worth);
        return allotment with
        {
            Credit = values.WaivesCredit ? lossAgainstAlone : regret,
            Regret = regret + values.GapOf(closing),
        };
    }

    /// <summary>The offer in one place, and its weight in a mix.</summary>
    private readonly record struct Part(int Place, double Weight);
}
