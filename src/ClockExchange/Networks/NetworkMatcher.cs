using ClockExchange.Auto;

namespace ClockExchange.Networks;

/// <summary>
/// The match within a network's limits. Each row's dual, times a member's weight in it, is that member's price.
/// </summary>
internal sealed class NetworkMatcher : Matcher
{
    /// <summary>The highest price of a row, as a multiple of the market's usual price. No home's comfort is worth more.</summary>
    private const double Ceiling = 20;

    /// <summary>As a share of the usual price. A longer first step of a row overshoots the price at which roofs curtail.</summary>
    private const double LongestFirstStep = 0.18;

    /// <summary>What the first kWh of overload costs in the closing match, in ceilings. So it is the last resort.</summary>
    private const double Penalty = 2;

    /// <summary>How often the closing match corrects its rows. Each time gains about a digit.</summary>
    private const int MostCorrections = 12;

    /// <summary>How often whole packages are chosen anew because those that can be mixed could not make up for them.</summary>
    private const int MostChoices = 3;

    /// <summary>A proposed mix with more excess than this is not yet worth a closing round.</summary>
    private const double NearlyKept = 0.01;

    private readonly Metering metering;
    private readonly SearchTuning tuning;
    private readonly NetworkRows rows;
    private readonly RowMenus menus;
    private readonly PlacePrices places;
    private readonly PriceBand rowPrices;
    private readonly double firstRadius;
    private NetworkRow[] announced = [];
    private int round;
    private double proposedExcess;

    /// <summary>The least excess that any mix of the latest offers has; null until that has been worked out.</summary>
    private double? reachable;

    /// <summary>The worst excess that a closing match has had to leave, or 0.</summary>
    private double unavoidable;

    public NetworkMatcher(Metering metering, Offers offers, SearchTuning tuning, long seed)
        : base(tuning)
    {
        this.metering = metering;
        this.tuning = tuning;
        rows = new(metering.Network);
        menus = new(metering, offers);
        var bands = metering.Plain.Products.Select(product => product.Band).ToList();
        var size = bands.Average(band => Math.Max(band.Width, Math.Max(band.High, -band.Low)));
        var usual = size > 0 ? size : 1;
        rowPrices = new(0, Ceiling * usual);
        firstRadius = Math.Min(LongestFirstStep, tuning.FirstRadius) / Ceiling;
        places = new(metering, offers.Cohorts, usual, seed);
        rows.Refresh(menus.Meters([], []));
    }

    public override bool MayClose => proposedExcess <= NearlyKept;

    public override Announcement Localise(Announcement announcement, int round)
    {
        this.round = round;
        reachable = null;
        announced = [.. rows.All];
        return places.Add(announcement, announced, round, announcement.IsProbe ? tuning.Spread(round) : 0);
    }

    public override Selection Propose(Party[] parties, PriceBand[] box, CancellationToken cancellation)
    {
        var first = metering.First;
        var priced = rows.All.ConvertAll(row => row with { Region = row.Region ?? new([rowPrices], firstRadius, tuning.Radii) });
        PriceBand[] rowBox = [.. priced.Select(row => row.Region!.Around([row.Price])[0])];
        var selection = base.Propose(menus.With(parties, priced), [.. box[..first], .. rowBox], cancellation);
        foreach (var (r, price) in TrustRegion.Snap(selection.Prices[first..], rowBox).Index())
        {
            priced[r].Region!.Adapt([priced[r].Price], [price], leastRadius: tuning.Spread(round + 1) / Ceiling);
            rows.All[r] = priced[r] with { Price = price };
        }

        var weights = selection.Weights[..parties.Length];
        proposedExcess = rows.Refresh(menus.Meters(parties, weights));
        return selection with { Weights = weights, Prices = [.. selection.Prices[..first], .. new double[metering.Slots]] };
    }

    public override double[][] Relax(Party[] parties, PriceBand[] ranges, CancellationToken cancellation)
    {
        var mix = Settle(parties, ranges, base.Relax, cancellation);
        reachable = mix.Excess;
        return mix.Weights;
    }

    public override double[][] Choose(Party[] parties, PriceBand[] ranges, CancellationToken cancellation)
    {
        if (Array.TrueForAll(parties, party => party.Menu.Mixes || party.Places.Length == 1))
        {
            return Settle(parties, ranges, base.Choose, cancellation).Weights;
        }

        // The search for whole packages is slow, so the rows are made true before it, and the mixes corrected after it.
        reachable ??= Settle(parties, ranges, base.Relax, cancellation).Excess;
        var best = ChooseOnce(parties, ranges, cancellation);
        for (var attempt = 1; attempt < MostChoices && best.Excess > reachable + NetworkRows.Kept; attempt++)
        {
            var rival = ChooseOnce(parties, ranges, cancellation);
            best = rival.Excess < best.Excess ? rival : best;
        }

        return best.Weights;
    }

    public override Allocation Judge(Allocation allocation)
    {
        double[] Flow(Allotment allotment, int member) =>
            [.. allotment.Shares.IsEmpty ? metering.FlowAlone(member) : allotment.Package.AsSpan()[metering.First..]];
        var meters = menus.BySlot([.. allocation.Allotments.Select(Flow)]);
        var unused = announced.Sum(row => -row.Price * row.Overshoot(meters[row.Slot]));
        return allocation with { IsOverloaded = rows.Excess(meters) > LimitTangent.Tolerance, UnusedRoom = Math.Max(0, unused) };
    }

    private Mix ChooseOnce(Party[] parties, PriceBand[] ranges, CancellationToken cancellation)
    {
        var chosen = Solve(parties, ranges, base.Choose, cancellation);
        var pinned = parties.Zip(chosen, (party, weights) => party.Menu.Mixes ? party : Only(party, weights)).ToArray();
        double[][] known = [.. parties.Select((party, p) => party.Menu.Mixes ? chosen[p] : [1])];
        var mix = Settle(pinned, ranges, base.Choose, cancellation, known);
        return mix with { Weights = [.. parties.Select((party, p) => party.Menu.Mixes ? mix.Weights[p] : chosen[p])] };
    }

    private static Party Only(Party party, double[] weights)
    {
        var choice = Array.IndexOf(weights, weights.Max());
        return party with { Places = [party.Places[choice]], Menu = party.Menu.Only(choice) };
    }

    /// <summary>Matches, checks by the network's flow and corrects the rows, until they tell the truth.</summary>
    private Mix Settle(
        Party[] parties, PriceBand[] ranges, Solver solver, CancellationToken cancellation, double[][]? known = null)
    {
        var weights = known ?? Solve(parties, ranges, solver, cancellation);
        for (var pass = 1; ; pass++)
        {
            var (excess, changed) = rows.Correct(menus.Meters(parties, weights), reserve: 2 * pass * NetworkRows.Kept);
            var isNewlyStuck = !changed && unavoidable == 0 && excess > NearlyKept;
            if (pass == MostCorrections || !(changed || isNewlyStuck))
            {
                return new(weights, excess);
            }

            unavoidable = isNewlyStuck ? excess : unavoidable;
            weights = Solve(parties, ranges, solver, cancellation);
        }
    }

    private double[][] Solve(Party[] parties, PriceBand[] ranges, Solver solver, CancellationToken cancellation)
    {
        var penalty = Penalty * rowPrices.High;
        var sellers = Enumerable.Range(0, unavoidable > 0 ? rows.All.Count : 0)
            .Select(r => menus.OverloadSeller(rows.All, r, unavoidable, penalty));
        var range = new PriceBand(0, unavoidable > 0 ? RowMenus.DearestOverload * penalty : penalty);
        PriceBand[] all = [.. ranges[..metering.First], .. Enumerable.Repeat(range, rows.All.Count)];
        return solver([.. menus.With(parties, rows.All), .. sellers], all, cancellation)[..parties.Length];
    }

    private delegate double[][] Solver(Party[] parties, PriceBand[] ranges, CancellationToken cancellation);

    private readonly record struct Mix(double[][] Weights, double Excess);
}
