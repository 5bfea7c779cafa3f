using ClockExchange.Solvers;

namespace ClockExchange.Studies.FullInformation;

/// <summary>The least Lagrange dual found. Whether or not it is the minimum, no allocation beats it.</summary>
/// <param name="Answers">The prices that reach it, and the answers to them.</param>
/// <param name="IsLeast">Whether it is proven to be the minimum.</param>
/// <param name="Mixes">The packages that each member would mix to reach it, if the search came that far.</param>
/// <param name="Allocation">The best allocation met on the way, if any.</param>
public sealed record LagrangeDual(Answers Answers, bool IsLeast, double[][][]? Mixes, ValuedAllocation? Allocation)
{
    private const double Gap = 1e-8;
    private const int ClockRounds = 30;
    private const int MostPasses = 5000;

    /// <summary>
    /// Prices this many times the market's own are a sign that it cannot balance, so that the dual has no minimum.
    /// </summary>
    private const double Runaway = 1e5;

    /// <summary>Whether it was the deadline that ended the search.</summary>
    public bool IsLate { get; init; }

    /// <summary>
    /// Column generation. Each round's prices stay in a box around the best so far, or they would swing wildly.
    /// </summary>
    public static LagrangeDual Minimise(WelfareProblem problem, Deadline deadline)
    {
        var opening = RunClock(problem, deadline.Share(0.3));
        var best = opening.MinBy(round => round.Dual)!;
        var allocation = Fallback(problem, opening, best, deadline.Cancellation);
        using var master = new Master(problem);
        if (!master.IsExact && MatchHomes(problem, deadline.Share(0.5)) is { } matched)
        {
            best = new[] { best, problem.Ask([.. matched.Prices], deadline.Cancellation) }.MinBy(round => round.Dual)!;
            allocation = ValuedAllocation.Better(
                allocation,
                problem.Evaluate([.. matched.Awards.Select(award => award.Package.ToArray())], deadline.Cancellation));
        }

        master.Learn([.. opening.TakeLast(3), best]);
        var scale = PriceScale(problem, best);
        var (radius, isLeast) = (scale * (master.IsExact ? 10 : 0.01), false);
        var search = master.IsExact ? deadline : deadline.Share(0.7);
        for (var pass = 0; pass < MostPasses && !isLeast && radius < Runaway * scale; pass++)
        {
            var box = Box(problem, best.Prices, radius);
            if (master.Solve(box, search) is not var (prices, bought, welfare))
            {
                break;
            }

            // The master's prices overshoot, so answers nearer to the best prices teach it more.
            double[] nearer = [.. best.Prices.Zip(prices, (from, to) => from + (0.2 * (to - from)))];
            Answers[] rounds = master.IsExact ? [Ask(prices)] : [Ask(prices), Ask(nearer)];
            var keptPromise = rounds[0].Dual < (best.Dual + welfare) / 2;
            best = rounds.Append(best).MinBy(round => round.Dual)!;

            // An exact master is refined to the end, since prices settle far later than welfare does.
            var closed = !master.IsExact && best.Dual - welfare <= Gap * Math.Max(1, Math.Abs(welfare));
            var settled = !master.Learn(rounds) || closed;
            var boxed = bought.Where((volume, j) => Math.Abs(volume) > 1e-8 && !IsGridTrade(problem, j, box[j], volume)).Any();
            isLeast = settled && !boxed;
            radius *= !boxed ? 1 : settled ? 4 : keptPromise ? 2 : 1;
        }

        var (mixes, isLate) = (master.Mixes(), !isLeast && search.HasPassed);
        var rounded = master.Round(Box(problem, best.Prices, 100 * scale), deadline) ?? best.Packages;
        return new(best, isLeast, mixes, ValuedAllocation.Better(allocation, problem.Evaluate(rounded, deadline.Cancellation)))
        {
            IsLate = isLate,
        };

        Answers Ask(double[] prices) => problem.Ask(prices, deadline.Cancellation);
    }

    /// <summary>A few rounds of CCE, which cost little and come near. There is at least one, however late it is.</summary>
    private static List<Answers> RunClock(WelfareProblem problem, Deadline deadline)
    {
        var baseStep = new CceRule().BaseStep(problem.Market);
        List<Answers> rounds =
            [problem.Ask([.. problem.Products.Select(product => product.PriceRange.Middle)], deadline.Cancellation)];
        while (rounds.Count < ClockRounds && !deadline.HasPassed)
        {
            var (step, excess) = (baseStep / rounds.Count, problem.ExcessDemand(rounds[^1].Packages));
            var prices = problem.Market.Project([.. rounds[^1].Prices.Select((price, j) => price + (step * excess[j]))]);
            rounds.Add(problem.Ask([.. prices], deadline.Cancellation));
        }

        return rounds;
    }

    /// <summary>
    /// Among homes CCE does not come near, but the auto rule does. Null for other markets, and at the deadline.
    /// </summary>
    private static Outcome? MatchHomes(WelfareProblem problem, Deadline deadline)
    {
        if (problem.Members.Any(member => member.Alone is null))
        {
            return null;
        }

        var auction =
            new Auction(new(problem.Products, problem.Members.Select(Member.Of)), new AutoRule(), new() { MaxRounds = 30 });
        while (auction.Outcome is null && !deadline.HasPassed)
        {
            Simulator.AskAll(auction, problem.Members, problem.Threads, deadline.Cancellation);
            auction.CloseRound(deadline.Cancellation);
        }

        return auction.Outcome;
    }

    /// <summary>
    /// An allocation in case time runs out. Members that are alike all answer alike, which leaves a large imbalance. So it also
    /// tries the mean of the answers where mixes are acceptable, and the members' plans alone.
    /// </summary>
    private static ValuedAllocation? Fallback(
        WelfareProblem problem, List<Answers> rounds, Answers best, CancellationToken cancellation)
    {
        var late = rounds[(rounds.Count / 3)..];
        double[] Mean(int i) => [.. best.Prices.Select((_, j) => late.Average(round => round.Responses[i].Package[j]))];
        double[][][] candidates =
        [
            best.Packages,
            [.. problem.Members.Select((member, i) => member.AcceptsMixes ? Mean(i) : best.Responses[i].Package)],
            [.. problem.Members.Select((member, i) => member.Alone?.Package.ToArray() ?? best.Responses[i].Package)],
        ];
        return candidates.Select(packages => problem.Evaluate(packages, cancellation)).Aggregate(ValuedAllocation.Better);
    }

    /// <summary>The size of the bands, or of the members' values for a unit where that is larger.</summary>
    private static double PriceScale(WelfareProblem problem, Answers answers)
    {
        var band = problem.Products.Max(product => Math.Max(Math.Abs(product.Band.Low), Math.Abs(product.Band.High)));
        var worth = answers.Responses.Sum(response => Math.Abs(response.Utility)) / problem.Market.MaxVolume.Sum();
        return Math.Max(band, double.IsFinite(worth) ? worth : 0) is > 0 and var scale ? scale : 1;
    }

    /// <summary>A product that nobody can trade keeps its price, which any other would serve as well.</summary>
    private static PriceBand[] Box(WelfareProblem problem, double[] centre, double radius) =>
    [
        .. from j in Enumerable.Range(0, centre.Length)
           let reach = problem.Market.MaxVolume[j] > 0 ? radius : 0
           let band = problem.Products[j].PriceRange
           select problem.Balance == Balance.Strict
               ? new PriceBand(centre[j] - reach, centre[j] + reach)
               : new PriceBand(band.Clamp(centre[j] - reach), band.Clamp(centre[j] + reach)),
    ];

    private static bool IsGridTrade(WelfareProblem problem, int product, PriceBand box, double volume) =>
        problem.Balance == Balance.External && box.GridPrice(volume) == problem.Products[product].PriceRange.GridPrice(volume);
}
