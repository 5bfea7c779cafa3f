namespace ClockExchange;

/// <summary>
/// The clock auction as a state machine without I/O: ask each member at <see cref="PricesFor"/>, submit its answer, and
/// <see cref="CloseRound(CancellationToken)"/>, until there is an <see cref="Outcome"/>.
/// </summary>
/// <remarks>Different members may submit at the same time. No other calls may overlap.</remarks>
public sealed class Auction
{
    private readonly IMechanism mechanism;
    private readonly int maxRounds;
    private readonly List<RoundSummary> rounds = [];
    private bool?[] answered = [];
    private double[] packages = [];
    private double[] gaps = [];

    /// <summary>Opens the first round.</summary>
    public Auction(Market market, IPriceRule rule, AuctionOptions? options = null)
        : this(market, rule, options ?? new(), recorded: null)
    {
    }

    /// <summary>Opens the first round, at the prices on record if an auction is being recovered.</summary>
    internal Auction(Market market, IPriceRule rule, AuctionOptions options, Announcement? recorded)
    {
        Market = market;
        maxRounds = options.MaxRounds;
        mechanism = IMechanism.For(market, rule, options);
        var first = mechanism.Open();
        Announcement = recorded ?? first;
        OpenRound();
    }

    /// <summary>The products and members.</summary>
    public Market Market { get; }

    /// <summary>Whether a round is open, and if not, why.</summary>
    public AuctionStatus Status { get; private set; }

    /// <summary>The trial prices of the latest round. Only those of the <see cref="Outcome"/> bind anyone.</summary>
    public ImmutableArray<double> Prices => Announcement.Prices;

    /// <summary>The rounds closed so far.</summary>
    public IReadOnlyList<RoundSummary> Rounds => rounds;

    /// <summary>The settled result; null while the auction is open, and if it was cancelled.</summary>
    public Outcome? Outcome { get; private set; }

    internal Announcement Announcement { get; private set; }

    /// <summary>
    /// The prices at which to ask a member: <see cref="Prices"/>, or probe prices of its own that lie near them.
    /// </summary>
    /// <param name="member">The member's position in <see cref="Market.Members"/>.</param>
    public ImmutableArray<double> PricesFor(int member) => Announcement.For(member);

    /// <summary>
    /// What to ask a member: <see cref="PricesFor"/>, or a stepped quote if it <see cref="Member.AnswersSteps"/>.
    /// </summary>
    /// <param name="member">The member's position in <see cref="Market.Members"/>.</param>
    public Quote QuoteFor(int member) => Announcement.QuoteFor(member);

    /// <summary>Takes a member's answer to the open round, in place of any that it gave before.</summary>
    /// <param name="member">The member's position in <see cref="Market.Members"/>.</param>
    /// <param name="package">The volume of each product; buying is positive.</param>
    /// <exception cref="ArgumentException">The package has the wrong length, or is outside the member's limits.</exception>
    /// <exception cref="InvalidOperationException">The auction has ended.</exception>
    public void Submit(int member, ReadOnlySpan<double> package) => Submit(member, package, gap: 0);

    /// <summary>Takes an answer that is not proven to be the member's best.</summary>
    /// <param name="member">The member's position in <see cref="Market.Members"/>.</param>
    /// <param name="package">The volume of each product; buying is positive.</param>
    /// <param name="gap">The most money by which another package may be better for it; see <see cref="IBidder"/>.</param>
    /// <exception cref="ArgumentException">The package does not fit the member, or the gap is negative or not finite.</exception>
    /// <exception cref="InvalidOperationException">The auction has ended.</exception>
    public void Submit(int member, ReadOnlySpan<double> package, double gap)
    {
        RequireOpen();
        if (!double.IsFinite(gap) || gap < 0)
        {
            throw new ArgumentException(
                Invariant($"'{Market.Members[member].Name}' stated a gap of {gap}. It must be finite, and 0 or more."));
        }

        Market.Check(Market.Members[member], package, "asked for");
        package.CopyTo(packages.AsSpan(member * package.Length));
        answered[member] = true;
        gaps[member] = gap;
    }

    /// <summary>
    /// Lets the open round close without this member. If that round clears the market, the member trades nothing.
    /// </summary>
    /// <exception cref="InvalidOperationException">The auction has ended.</exception>
    public void Pass(int member)
    {
        RequireOpen();
        packages.AsSpan(member * Prices.Length, Prices.Length).Clear();
        answered[member] = false;
        gaps[member] = 0;
    }

    /// <summary>Closes the open round, then announces the next or settles.</summary>
    /// <exception cref="InvalidOperationException">
    /// A member has neither answered nor passed, or the auction has ended.
    /// </exception>
    /// <exception cref="OperationCanceledException">
    /// The price rule was interrupted. Any failure of it cancels the auction.
    /// </exception>
    public RoundSummary CloseRound(CancellationToken cancellation = default) => CloseRound(recorded: null, cancellation);

    /// <summary>Calls an open auction off. One that has ended stays as it is.</summary>
    public void Cancel()
    {
        if (Status == AuctionStatus.Open)
        {
            Status = AuctionStatus.Cancelled;
        }
    }

    /// <summary>Closes the open round. In recovery the rule learns as before, but the next round is the one on record.</summary>
    internal RoundSummary CloseRound(Announcement? recorded, CancellationToken cancellation)
    {
        RequireOpen();
        if (Array.IndexOf(answered, null) is >= 0 and var awaited)
        {
            throw new InvalidOperationException($"'{Market.Members[awaited].Name}' has not answered round {rounds.Count + 1}.");
        }

        var round = new Round(Market, rounds.Count + 1, Announcement, packages, answered, gaps);
        rounds.Add(new(round));

        // A rule that throws leaves no round to answer.
        Status = AuctionStatus.Cancelled;
        var verdict = mechanism.Take(round, cancellation);
        if (recorded is null && (verdict != AuctionStatus.Open || round.Number >= maxRounds))
        {
            var ending = verdict == AuctionStatus.Open ? AuctionStatus.RoundLimit : verdict;
            Outcome = Market.Metering is { } metering
                ? new Networks.NetworkSettlement(metering, mechanism.Allocate()).Settle(ending, [.. rounds])
                : Settlement.Settle(Market, mechanism.Allocate(), ending, [.. rounds]);
            Status = Outcome.Status;
        }
        else
        {
            var next = mechanism.After(round, cancellation);
            Announcement = recorded ?? next;
            OpenRound();
        }

        return rounds[^1];
    }

    private void OpenRound()
    {
        answered = new bool?[Market.Members.Length];
        packages = GC.AllocateUninitializedArray<double>(checked(answered.Length * Prices.Length));
        gaps = new double[answered.Length];
        Status = AuctionStatus.Open;
    }

    private void RequireOpen()
    {
        if (Status != AuctionStatus.Open)
        {
            throw new InvalidOperationException($"The auction has ended: {Status}.");
        }
    }
}
