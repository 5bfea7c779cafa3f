using ClockExchange.Learning.Networks;
using ClockExchange.Learning.Packages;

namespace ClockExchange.Learning.Training;

/// <summary>A model of every member. Each is trained apart from the others, so threads have no effect on any result.</summary>
internal sealed class MarketModel
{
    /// <summary>The scaled price at the foot of a band. Above 0, so that a network can refuse to buy even there.</summary>
    private const double Foot = 0.25;

    private readonly TrainingSettings settings;
    private readonly int threads;
    private readonly double priceScale;

    public MarketModel(Market market, TrainingSettings settings, long seed, int threads, SavedLearning? earlier = null)
    {
        (Market, this.settings, this.threads) = (market, settings, threads);
        priceScale = market.Products.Select(product => product.Band.Width).Where(width => width > 0).DefaultIfEmpty(1).Average();
        var shape = new NetworkShape(market.Products.Length, settings.Layers, settings.HasSkip);
        Members =
        [
            .. market.Members.Select(member => new MemberModel(
                member.Limits,
                earlier?.Networks.GetValueOrDefault(member.Name)?.Copy()
                    ?? ValueNetwork.Draw(shape, SeededRandom.For(seed, member.Name)))),
        ];
    }

    public Market Market { get; }

    /// <summary>In the order of the market's members.</summary>
    public ImmutableArray<MemberModel> Members { get; }

    /// <summary>Prices as the networks see them: from the foot of each band, over the mean width; never negative.</summary>
    public double[] Scale(IEnumerable<double> prices) =>
        [.. prices.Select((price, j) => Foot + ((price - Market.Products[j].Band.Low) / priceScale))];

    public void Observe(Round round)
    {
        var prices = Scale(round.Prices);
        for (var i = 0; i < Members.Length; i++)
        {
            if (round.Answered(i))
            {
                Members[i].Observe(prices, round.Package(i));
            }
        }
    }

    public void Train(CancellationToken cancellation) => Cores.For(
        Members.Length, threads, i => Members[i].Train(settings, PackageSearch.OfThisThread, cancellation), cancellation);

    /// <summary>The sum of the networks' preferred packages, which is minus the gradient of the learned dual.</summary>
    public double[] ExcessDemand(ImmutableArray<double> prices, CancellationToken cancellation)
    {
        var (scaled, count) = (Scale(prices), prices.Length);
        var packages = new double[Members.Length * count];
        Cores.For(
            Members.Length,
            threads,
            i => Members[i].Predict(scaled, PackageSearch.OfThisThread, packages.AsSpan(i * count, count)),
            cancellation);
        var excess = new double[count];
        for (var i = 0; i < Members.Length; i++)
        {
            Lanes.AddScaled(excess, 1, packages.AsSpan(i * count, count));
        }

        return excess;
    }
}
