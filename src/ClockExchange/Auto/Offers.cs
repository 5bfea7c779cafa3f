namespace ClockExchange.Auto;

/// <summary>Everything that the members have offered so far, and what it proves about their values.</summary>
internal sealed class Offers
{
    private readonly Market market;
    private readonly double[] use;
    private readonly int threads;
    private int places = 1;

    /// <summary>The place of the latest round.</summary>
    private int latest;

    public Offers(Market market, SearchTuning tuning, int maxRounds, int threads)
    {
        this.market = market;
        this.threads = threads;
        use = new double[Math.Min(maxRounds, tuning.Window) + 1];
        Values = [.. market.Members.Select(MemberOffers (member, i) =>
            tuning.UsesDeclarations && KnownValues.ApplyTo(member, market.Products)
                ? new KnownValues(market, i, use.Length)
                : new RevealedValues(market, i, use.Length))];
        Cohorts = Auto.Cohorts.Of(market);
        KnownHedge = tuning.UsesDeclarations ? market.Members.ToList().FindIndex(HedgeCurve.IsOf) : -1;
    }

    public MemberOffers[] Values { get; }

    public long[] Cohorts { get; }

    /// <summary>The position of the operator's hedge, if the match goes by its curve and not by its offers; else -1.</summary>
    public int KnownHedge { get; }

    /// <summary>The place of the latest round at one price for all, or 0 before the first. It is never given up.</summary>
    public int ClosingPlace { get; private set; }

    /// <summary>Once the window is full, a round takes the place of the one that the match has used least.</summary>
    public void Learn(Round round, CancellationToken cancellation)
    {
        var kept = round.Announcement.IsProbe ? ClosingPlace : 0;
        var replaceable = Enumerable.Range(1, places - 1).Where(place => place != kept);
        latest = places < use.Length ? places++ : replaceable.MinBy(place => use[place]);
        ClosingPlace = round.Announcement.IsProbe ? ClosingPlace : latest;
        use[latest] = market.Members.Length;
        Cores.For(Values.Length, threads, i => Learn(round, i), cancellation);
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

    /// <summary>Sums all members that have answered into parties. Each menu starts with the latest answers.</summary>
    public Party[] Parties(CancellationToken cancellation) => Parties(_ => true, latest, cancellation);

    /// <summary>Sums the members that answered a closing round into parties. Each menu starts with those answers.</summary>
    public Party[] PartiesAt(Round closing, CancellationToken cancellation) =>
        Parties(closing.Answered, ClosingPlace, cancellation);

    private void Learn(Round round, int member)
    {
        Values[member].Learn(round, latest, places);
        if (Values[member] is KnownValues { IsInconsistent: true })
        {
            // Its answers have disproved what it declared.
            Values[member] = new RevealedValues(market, member, use.Length) { IsInconsistent = true };
            Values[member].Learn(round, latest, places);
        }
    }

    private Party[] Parties(Func<int, bool> takesPart, int firstPlace, CancellationToken cancellation)
    {
        var large = Values.Length > Auto.Cohorts.Most;
        var groups = Enumerable.Range(0, Values.Length)
            .Where(i => Values[i].Latest != MemberOffers.AlonePlace && takesPart(i) && i != KnownHedge)
            .GroupBy(i => (Cohort: large ? Cohorts[i] : i, market.Members[i].AcceptsMixes, Values[i].Alone is null))
            .ToList();
        var parties = new Party[groups.Count];
        Cores.For(parties.Length, large ? threads : 1, g => parties[g] = Sum([.. groups[g]], firstPlace), cancellation);
        return KnownHedge >= 0 && takesPart(KnownHedge)
            ? [.. parties, new([KnownHedge], [firstPlace], HedgeCurve.Menu(market, market.Members[KnownHedge]))]
            : parties;
    }

    private Party Sum(int[] members, int firstPlace)
    {
        var estimates = new double[places];
        foreach (var i in members)
        {
            Vectors.AddScaled(estimates, 1, Values[i].Estimates());
        }

        List<int> kept = [firstPlace];
        for (var place = Values[members[0]].FirstPlace; place < places; place++)
        {
            if (!kept.Exists(other => AreEqual(members, place, other)))
            {
                kept.Add(place);
            }
        }

        double[][] packages = [.. kept.Select(place => SumOf(members, place))];
        double[] values = [.. kept.Select(place => estimates[place])];
        return new(members, [.. kept], new(packages, values, market.Members[members[0]].AcceptsMixes));
    }

    private bool AreEqual(int[] members, int place, int other)
    {
        foreach (var i in members)
        {
            if (Values[i].Package(place) != Values[i].Package(other))
            {
                return false;
            }
        }

        return true;
    }

    private double[] SumOf(int[] members, int place)
    {
        if (members is [var only])
        {
            return Values[only].Package(place);
        }

        var sum = new double[market.Products.Length];
        foreach (var i in members)
        {
            Vectors.AddScaled(sum, 1, Values[i].Package(place));
        }

        return sum;
    }
}

/// <summary>Members that are matched as one: each gets the same weights of its own offers.</summary>
/// <param name="Members">Their positions in the market.</param>
/// <param name="Places">Where each package of the menu is kept in their <see cref="MemberOffers"/>.</param>
/// <param name="Menu">Their summed offers, with estimated values.</param>
internal sealed record Party(int[] Members, int[] Places, Menu Menu);
