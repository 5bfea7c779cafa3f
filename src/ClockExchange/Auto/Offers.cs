namespace ClockExchange.Auto;

/// <summary>Everything that the members have offered so far, and what it proves about their values.</summary>
internal sealed class Offers
{
    /// <summary>The most rounds kept. Past that, a round takes the place of the one that the match has used least.</summary>
    private const int Window = 40;

    private readonly Market market;
    private readonly double[] use;
    private readonly int threads;
    private int places = 1;

    public Offers(Market market, int maxRounds, int threads)
    {
        this.market = market;
        this.threads = threads;
        use = new double[Math.Min(maxRounds, Window) + 1];
        Values = [.. market.Members.Select((_, i) => new RevealedValues(market, i, use.Length))];
        Cohorts = Auto.Cohorts.Of(market);
    }

    public RevealedValues[] Values { get; }

    public long[] Cohorts { get; }

    public void Learn(Round round, CancellationToken cancellation)
    {
        var place = places < use.Length ? places++ : Enumerable.Range(1, places - 1).MinBy(each => use[each]);
        use[place] = market.Members.Length;
        Cores.For(Values.Length, threads, i => Values[i].Learn(round, place), cancellation);
    }

    /// <summary>Notes which rounds a match drew on.</summary>
    public void Remember(Party[] parties, Selection selection)
    {
        for (var place = 0; place < places; place++)
        {
            use[place] /= 2;
        }

        foreach (var (party, weights) in parties.Zip(selection.Weights))
        {
            foreach (var (place, weight) in party.Places.Zip(weights))
            {
                use[place] += weight;
            }
        }
    }

    /// <summary>Sums members into the parties of a match, each with its distinct packages.</summary>
    public Party[] Parties(Func<int, bool> takesPart, CancellationToken cancellation)
    {
        var large = Values.Length > Auto.Cohorts.Most;
        var groups = Enumerable.Range(0, Values.Length)
            .Where(i => Values[i].Latest != RevealedValues.AlonePlace && takesPart(i))
            .GroupBy(i => (Cohort: large ? Cohorts[i] : i, market.Members[i].AcceptsMixes, Values[i].Alone is null))
            .ToList();
        var parties = new Party[groups.Count];
        Cores.For(parties.Length, threads, g => parties[g] = Sum([.. groups[g]], groups[g].Key.AcceptsMixes), cancellation);
        return parties;
    }

    private Party Sum(int[] members, bool mixes)
    {
        var kept = new List<int>();
        var packages = new List<double[]>();
        var estimates = new double[places];
        Array.ForEach(members, i => Vectors.AddScaled(estimates, 1, Values[i].Estimates()));
        var latest = Values[members[0]].Latest;
        var first = Values[members[0]].FirstPlace;
        foreach (var place in Enumerable.Range(first, places - first).OrderBy(place => place != latest))
        {
            if (!kept.Exists(other =>
                Array.TrueForAll(members, i => Values[i].Package(place).SequenceEqual(Values[i].Package(other)))))
            {
                kept.Add(place);
                packages.Add(new double[market.Products.Length]);
                foreach (var i in members)
                {
                    Vectors.AddScaled(packages[^1], 1, Values[i].Package(place));
                }
            }
        }

        return new(members, [.. kept], new([.. packages], [.. kept.Select(place => estimates[place])], mixes));
    }
}

/// <summary>Members that are matched as one: each gets the same weights of its own offers.</summary>
/// <param name="Members">Their positions in the market.</param>
/// <param name="Places">
/// Where each package of the menu is kept in their <see cref="RevealedValues"/>; the latest answer first.
/// </param>
/// <param name="Menu">Their summed offers, with estimated values.</param>
internal sealed record Party(int[] Members, int[] Places, Menu Menu);
