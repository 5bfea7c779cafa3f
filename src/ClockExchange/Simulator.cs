using ClockExchange.Networks;

namespace ClockExchange;

/// <summary>Runs an auction among bidders in this process, asking them on all cores.</summary>
public sealed class Simulator
{
    /// <summary>A package of this many volumes takes 32 KiB, which any thread's stack has room for.</summary>
    private const int MostOnStack = 4096;

    /// <summary>When the auction stops.</summary>
    public AuctionOptions Options { get; init; } = new();

    /// <summary>The most bidders asked at once. It has no effect on the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called after every round.</summary>
    public Action<RoundSummary>? RoundClosed { get; init; }

    /// <summary>Runs one auction to its end.</summary>
    /// <exception cref="ArgumentException">The bidders do not fit the products, or one answers outside its limits.</exception>
    /// <exception cref="OperationCanceledException">The auction was cancelled.</exception>
    public Outcome Run(
        IEnumerable<Product> products, IReadOnlyCollection<IBidder> bidders, IPriceRule rule,
        CancellationToken cancellation = default) =>
        Run(new Market(products, bidders.Select(Member.Of)), bidders, rule, cancellation);

    /// <summary>Runs one auction to its end, within the limits of a network.</summary>
    /// <exception cref="ArgumentException">
    /// The bidders do not fit the products or the network, or one answers outside its limits.
    /// </exception>
    /// <exception cref="OperationCanceledException">The auction was cancelled.</exception>
    public Outcome RunWithin(
        INetwork network, IEnumerable<Product> products, IReadOnlyCollection<IBidder> bidders, AutoRule rule,
        CancellationToken cancellation = default)
    {
        var metering = new Metering(new(products, bidders.Select(Member.Of)), network);
        return Run(metering.Market, [.. bidders.Select(metering.Seat)], rule, cancellation);
    }

    private Outcome Run(Market market, IReadOnlyCollection<IBidder> bidders, IPriceRule rule, CancellationToken cancellation)
    {
        var seated = new IBidder[bidders.Count];
        foreach (var bidder in bidders)
        {
            seated[market.IndexOf(bidder.Name)] = bidder;
        }

        var auction = new Auction(market, rule, Options);
        while (auction.Outcome is null)
        {
            AskAll(auction, seated, Threads, cancellation);
            var round = auction.CloseRound(cancellation);
            RoundClosed?.Invoke(round.OfFirst(market.Plain.Products.Length));
        }

        return auction.Outcome;
    }

    /// <summary>Submits the answers to the open round, of bidders in the order of the market's members.</summary>
    internal static void AskAll(Auction auction, IReadOnlyList<IBidder> seated, int threads, CancellationToken cancellation) =>
        Cores.For(seated.Count, threads, i => Ask(auction, i, seated[i]), cancellation);

    private static void Ask(Auction auction, int member, IBidder bidder)
    {
        var count = auction.Prices.Length;
        var package = count <= MostOnStack ? stackalloc double[count] : new double[count];
        var gap = bidder.Answer(auction.QuoteFor(member), package);
        auction.Submit(member, package, gap);
    }
}
