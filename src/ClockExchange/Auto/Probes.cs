namespace ClockExchange.Auto;

/// <summary>Gives each cohort a seeded offset from the round's prices, so that like devices make unlike offers.</summary>
internal sealed class Probes(Market market, long[] cohorts, SearchTuning tuning, long seed)
{
    /// <summary>The mean number of blocks in a list of offsets, about as many as a day has levels of price.</summary>
    private const double Blocks = 6.5;

    /// <summary>The size of each product's own offset beside its block's. It decides among a block's equal prices.</summary>
    private const double Roughness = 0.25;

    /// <summary>
    /// A cohort's offsets are doubled or halved up to this many times. Large ones find the prices, and small ones draw offers
    /// that waste little.
    /// </summary>
    private const int MostDoublings = 3;

    /// <summary>A probe price is rounded so that its offset still has this many steps. Short numbers keep the live record small.</summary>
    private const double LeastSteps = 300;

    public Announcement Around(ImmutableArray<double> prices, int round)
    {
        var reach = tuning.Spread(round) * market.Plain.Products.Average(product => product.PriceRange.Width);
        var ofCohorts = cohorts.Distinct().ToDictionary(cohort => cohort, cohort =>
        {
            var random = new SeededRandom(SeededRandom.Hash([seed, round, cohort]));
            return market.Project(
                tuning.ProbesInBlocks ? InBlocks(prices, reach, random) : OneByOne(prices, reach, random));
        });
        return new(prices, Array.ConvertAll(cohorts, cohort => ofCohorts[cohort]));
    }

    private static ImmutableArray<double> OneByOne(ImmutableArray<double> prices, double reach, SeededRandom random) =>
        ImmutableArray.CreateRange(prices, price => price + random.Uniform(-reach, reach));

    private static int DecimalsFor(double size)
    {
        const int MostDecimals = 15;
        var decimals = 0;
        for (var steps = size; steps < LeastSteps && decimals < MostDecimals; steps *= 10)
        {
            decimals++;
        }

        return decimals;
    }

    private ImmutableArray<double> InBlocks(ImmutableArray<double> prices, double reach, SeededRandom random)
    {
        var size = Math.ScaleB(reach, random.Integer(-MostDoublings, MostDoublings));
        var decimals = DecimalsFor(size);
        var block = random.Uniform(-1, 1);
        return ImmutableArray.CreateRange(prices, price =>
        {
            block = random.Uniform(0, market.Plain.Products.Length) < Blocks ? random.Uniform(-1, 1) : block;
            return Math.Round(price + (size * (block + random.Uniform(-Roughness, Roughness))), decimals);
        });
    }
}
