namespace ClockExchange.Auto;

/// <summary>A size that shrinks by a factor each round.</summary>
internal readonly record struct Fading(double First, double Decay)
{
    /// <summary>Below this share, it would differ from nothing by little more than a solver's rounding.</summary>
    private const double Least = 1e-6;

    public double After(int rounds)
    {
        // Math.Pow may differ in its last digit between platforms.
        var size = First;
        for (var each = 0; each < rounds && size > Least; each++)
        {
            size *= Decay;
        }

        return size;
    }
}

/// <summary>
/// How the search for prices starts, settles and stops. Distances are shares of a price range. The values are fitted, and
/// docs/mechanism.md says on which markets.
/// </summary>
/// <param name="OpeningRounds">The opening rounds, at one price for all, that the surrogate of excess demand steers.</param>
/// <param name="FirstRadius">How far the match may first move a price.</param>
/// <param name="Spreads">How far the probes lie from the round's prices.</param>
internal sealed record SearchTuning(int OpeningRounds, double FirstRadius, Fading Spreads)
{
    /// <summary>With more members than this, their offers would fill the memory.</summary>
    private const int ManyMembers = 2000;

    /// <summary>A party's part of the best mix is seldom made of more than two offers, so this many lose nothing.</summary>
    private const int WindowOfMany = 6;

    /// <summary>Homes' summed answers jump too much to be learned, and their plans alone already tell where prices lie.</summary>
    private static readonly SearchTuning FirstForHomes = new(OpeningRounds: 0, FirstRadius: 0.12, Spreads: new(0.08, 0.85));

    /// <summary>The surrogate brings the paper's prosumers so near to balance that the match needs only short steps.</summary>
    private static readonly SearchTuning FirstForOthers = new(OpeningRounds: 5, FirstRadius: 0.03, Spreads: new(0.03, 0.95));

    /// <summary>Smoothing steadies the prices, so they may take long steps, and the probes may fade fast.</summary>
    private static readonly SearchTuning ForHomes = new(OpeningRounds: 0, FirstRadius: 0.6, Spreads: new(0.09, 0.72))
    {
        UsesDeclarations = true,
        Fits = true,
        Tolerance = 0.004,
        JudgesByGains = true,
        Accuracy = 1e-3,
        Radii = new(Running: 3, Resting: 0.7, Turning: 0.65),
        LeastRadius = 0.3,
        Smoothing = new(0.1, 0.8),
        OpeningSmoothing = 0.3,
        ProbesInBlocks = true,
        FirstClosing = 4,
        ProbesBetweenClosings = 1,
        LateRound = 12,
    };

    private static readonly SearchTuning ForOthers =
        FirstForOthers with { UsesDeclarations = true, Fits = true, FirstRadius = 0.05, LateRound = 12 };

    /// <summary>The most rounds remembered.</summary>
    public int Window { get; private init; } = 40;

    /// <summary>Whether each party keeps the rounds that serve it. Of few rounds, every one is needed by some party.</summary>
    public bool HasWindowForEachParty { get; private init; }

    /// <summary>Whether the values of the hedge, and of members who care only for cost, are taken as known.</summary>
    public bool UsesDeclarations { get; private init; }

    /// <summary>Whether members who answer steps are asked them.</summary>
    public bool Fits { get; init; }

    /// <summary>The default of <see cref="AuctionOptions.Tolerance"/>.</summary>
    public double Tolerance { get; private init; } = 0.0005;

    /// <summary>Whether the tolerance is a share of the members' proven gains; see <see cref="StoppingTest"/>.</summary>
    public bool JudgesByGains { get; private init; }

    /// <summary>
    /// The share of its first duality gap at which the match that proposes prices stops. Stopping early leaves them inside the
    /// set that fits the offers, which steadies the search.
    /// </summary>
    public double Accuracy { get; private init; } = 1e-4;

    /// <summary>A turn undoes about one run, so a price that swings settles.</summary>
    public RadiusFactors Radii { get; private init; } = new(Running: 1.6, Resting: 0.85, Turning: 0.6);

    /// <summary>The least radius, as a share of the probes' spread.</summary>
    public double LeastRadius { get; private init; } = 1;

    /// <summary>The share of a volume range that <see cref="Auto.Smoothing"/> shifts.</summary>
    public Fading Smoothing { get; private init; }

    /// <summary>The same for the first prices, which then balance the plans alone.</summary>
    public double OpeningSmoothing { get; private init; }

    /// <summary>Whether probes move hours at a time, and differ in size between members.</summary>
    public bool ProbesInBlocks { get; private init; }

    public int FirstClosing { get; private init; } = 3;

    /// <summary>A closing round draws few new offers, so some with probes lie between two of them.</summary>
    public int ProbesBetweenClosings { get; private init; } = 2;

    /// <summary>From this round on, closing and fitting are tried even if the prices have not settled.</summary>
    public int LateRound { get; private init; } = int.MaxValue;

    public static SearchTuning For(Market market, int edition)
    {
        var homes = market.Members.Count(member => member.Alone is not null);
        var isOfHomes = 2 * homes > market.Members.Length;
        if (edition == 1)
        {
            return isOfHomes ? FirstForHomes : FirstForOthers;
        }

        var tuning = isOfHomes ? ForHomes : ForOthers;
        return market.Members.Length > ManyMembers ? tuning with { Window = WindowOfMany, HasWindowForEachParty = true } : tuning;
    }

    public double Spread(int round) => Spreads.After(round - OpeningRounds - 1);
}
