namespace ClockExchange.Auto;

/// <summary>Everything that the members have offered so far, and what it proves about their values.</summary>
internal sealed class Offers
{
    private readonly Market market;
    private readonly int threads;
    private readonly int capacity;
    private readonly RoundWindow[] windows;

    /// <summary>The window of each member. Those who are matched as one party share theirs.</summary>
    private readonly RoundWindow[] windowOf;

    public Offers(Market market, SearchTuning tuning, int maxRounds, int threads)
    {
        this.market = market;
        this.threads = threads;
        capacity = Math.Min(maxRounds, tuning.Window) + 1;
        Values = [.. market.Members.Select(MemberOffers (member, i) =>
            tuning.UsesDeclarations && KnownValues.ApplyTo(member, market.Products)
                ? new KnownValues(market, i, capacity)
                : new RevealedValues(market, i, capacity))];
        Cohorts = Auto.Cohorts.Of(market);
        KnownHedge = tuning.UsesDeclarations ? market.Members.ToList().FindIndex(HedgeCurve.IsOf) : -1;
        windowOf = tuning.HasWindowForEachParty ? OwnWindows() : CommonWindow();
        windows = [.. windowOf.Distinct()];
    }

    public MemberOffers[] Values { get; }

    public long[] Cohorts { get; }

    /// <summary>The position of the operator's hedge, if the match goes by its curve and not by its offers; else -1.</summary>
    public int KnownHedge { get; }

    private bool IsInCohorts => Values.Length > Auto.Cohorts.Most;

    /// <summary>The place of a member's answer to the latest round at one price for all.</summary>
    public int ClosingPlace(int member) => windowOf[member].Closing;

    public void Learn(Round round, CancellationToken cancellation)
    {
        Array.ForEach(windows, window => window.Admit(round));
        Cores.For(Values.Length, threads, i => Learn(round, i), cancellation);
    }

    /// <summary>Notes which rounds a match drew on.</summary>
    public void Remember(Party[] parties, Selection selection)
    {
        Array.ForEach(windows, window => window.Fade());
        foreach (var (party, weights) in parties.Zip(selection.Weights))
        {
            foreach (var (place, weight) in party.Places.Zip(weights))
            {
                windowOf[party.Members[0]].Use(place, weight);
            }
        }
    }

    /// <summary>Sums all members that have answered into parties. Each menu starts with the latest answers.</summary>
    public Party[] Parties(CancellationToken cancellation) => Parties(_ => true, window => window.Latest, cancellation);

    /// <summary>Sums the members that answered a closing round into parties. Each menu starts with those answers.</summary>
    public Party[] PartiesAt(Round closing, CancellationToken cancellation) =>
        Parties(closing.Answered, window => window.Closing, cancellation);

    private RoundWindow[] CommonWindow() => [.. Enumerable.Repeat(new RoundWindow(capacity, Values.Length), Values.Length)];

    private RoundWindow[] OwnWindows()
    {
        var members = Enumerable.Range(0, Values.Length);
        var ofParties = members.Select(PartyOf).Distinct().ToDictionary(party => party, _ => new RoundWindow(capacity, firstUse: 1));
        return [.. members.Select(member => ofParties[PartyOf(member)])];
    }

    private (long Cohort, bool Mixes, bool HasPlan) PartyOf(int member) =>
        (IsInCohorts ? Cohorts[member] : member, market.Members[member].AcceptsMixes, market.Members[member].Alone is not null);

    private void Learn(Round round, int member)
    {
        var window = windowOf[member];
        Values[member].Learn(round, window.Latest, window.Places);
        if (Values[member] is KnownValues { IsInconsistent: true })
        {
            // Its answers have disproved what it declared.
            Values[member] = new RevealedValues(market, member, capacity) { IsInconsistent = true };
            Values[member].Learn(round, window.Latest, window.Places);
        }
    }

    private Party[] Parties(Func<int, bool> takesPart, Func<RoundWindow, int> firstPlace, CancellationToken cancellation)
    {
        var groups = Enumerable.Range(0, Values.Length)
            .Where(i => Values[i].Latest != MemberOffers.AlonePlace && takesPart(i) && i != KnownHedge)
            .GroupBy(PartyOf)
            .ToList();
        var parties = new Party[groups.Count];
        Cores.For(parties.Length, IsInCohorts ? threads : 1, g => parties[g] = Sum([.. groups[g]], firstPlace), cancellation);
        if (KnownHedge < 0 || !takesPart(KnownHedge))
        {
            return parties;
        }

        var curve = HedgeCurve.Menu(market, market.Members[KnownHedge]);
        return [.. parties, new([KnownHedge], [firstPlace(windowOf[KnownHedge])], curve)];
    }

    private Party Sum(int[] members, Func<RoundWindow, int> firstPlace)
    {
        var window = windowOf[members[0]];
        var estimates = new double[window.Places];
        foreach (var i in members)
        {
            Vectors.AddScaled(estimates, 1, Values[i].Estimates());
        }

        List<int> kept = [firstPlace(window)];
        for (var place = Values[members[0]].FirstPlace; place < window.Places; place++)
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
