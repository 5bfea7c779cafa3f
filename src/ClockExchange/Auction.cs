namespace ClockExchange;

/// <summary>
/// The clock auction as a state machine without I/O: read <see cref="Prices"/>, <see cref="Submit"/> every member's answer,
/// and <see cref="CloseRound"/>, until there is an <see cref="Outcome"/>.
/// </summary>
/// <remarks>Different members may submit at the same time. No other calls may overlap.</remarks>
public sealed class Auction
{
    private readonly IPriceRule rule;
    private readonly AuctionOptions options;
    private readonly List<RoundSummary> rounds = [];
    private readonly bool[] answered;
    private double[] packages = [];
    private Round? best;

    /// <summary>Opens the first round.</summary>
    public Auction(Market market, IPriceRule rule, AuctionOptions? options = null)
    {
        (Market, this.rule, this.options) = (market, rule, options ?? new());
        answered = new bool[market.Members.Length];
        Announce(rule.FirstPrices(market));
    }

    /// <summary>The products and members.</summary>
    public Market Market { get; }

    /// <summary>Whether a round is open, and if not, why.</summary>
    public AuctionStatus Status { get; private set; }

    /// <summary>The trial prices of the latest round. Only those of the <see cref="Outcome"/> bind anyone.</summary>
    public ImmutableArray<double> Prices { get; private set; }

    /// <summary>The rounds closed so far.</summary>
    public IReadOnlyList<RoundSummary> Rounds => rounds;

    /// <summary>The settled result; null while the auction is open, and if it was cancelled.</summary>
    public Outcome? Outcome { get; private set; }

    /// <summary>Takes a member's answer to the open round, in place of any that it gave before.</summary>
    /// <param name="member">The member's position in <see cref="Market.Members"/>.</param>
    /// <param name="package">The volume of each product; buying is positive.</param>
    /// <exception cref="ArgumentException">The package has the wrong length, or is outside the member's limits.</exception>
    /// <exception cref="InvalidOperationException">The auction has ended.</exception>
    public void Submit(int member, ReadOnlySpan<double> package)
    {
        RequireOpen();
        var (name, limits) = Market.Members[member];
        if (package.Length != Prices.Length)
        {
            throw new ArgumentException($"'{name}' answered with {package.Length} volumes for {Prices.Length} products.");
        }

        if (limits.FirstBreach(package) is >= 0 and var j)
        {
            throw new ArgumentException(Invariant(
                $"'{name}' asked for {package[j]} of {Market.Products[j].Name}, outside its limits of {limits.Least[j]} to {limits.Most[j]}."));
        }

        package.CopyTo(packages.AsSpan(member * package.Length));
        answered[member] = true;
    }

    /// <summary>Closes the open round, then announces the next or settles the best.</summary>
    /// <exception cref="InvalidOperationException">A member has not answered, or the auction has ended.</exception>
    /// <exception cref="OperationCanceledException">The price rule was interrupted. Any failure of the rule cancels the auction.</exception>
    public RoundSummary CloseRound(CancellationToken cancellation = default)
    {
        RequireOpen();
        if (Array.IndexOf(answered, false) is >= 0 and var silent)
        {
            throw new InvalidOperationException($"'{Market.Members[silent].Name}' has not answered round {rounds.Count + 1}.");
        }

        var round = new Round(Market, rounds.Count + 1, Prices, packages);
        rounds.Add(new(round));
        if (best is null || round.ImbalanceIndex < best.ImbalanceIndex)
        {
            best = round;
        }

        var converged = options.Tolerance > 0 && round.ImbalanceIndex <= options.Tolerance;
        if (converged || round.Number == options.MaxRounds)
        {
            Status = converged ? AuctionStatus.Converged : AuctionStatus.RoundLimit;
            Outcome = Settlement.Settle(Market, best, Status, [.. rounds]);
        }
        else
        {
            // A rule that throws leaves no round to answer.
            Status = AuctionStatus.Cancelled;
            Announce(rule.NextPrices(Market, round, cancellation));
        }

        return rounds[^1];
    }

    /// <summary>Calls an open auction off. One that has ended stays as it is.</summary>
    public void Cancel()
    {
        if (Status == AuctionStatus.Open)
        {
            Status = AuctionStatus.Cancelled;
        }
    }

    private void Announce(ImmutableArray<double> prices)
    {
        if (prices.IsDefault || prices.Length != Market.Products.Length || prices.Any(double.IsNaN))
        {
            throw new InvalidOperationException($"The price rule must give a number for each of the {Market.Products.Length} products.");
        }

        Prices = Market.Project(prices);
        packages = GC.AllocateUninitializedArray<double>(checked(answered.Length * prices.Length));
        Array.Clear(answered);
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
