namespace ClockExchange.Auto;

/// <summary>Gives each cohort a seeded offset from the round's prices, so that like devices make unlike offers.</summary>
internal sealed class Probes(Market market, long[] cohorts, SearchTuning tuning, long seed)
{
    public Announcement Around(ImmutableArray<double> prices, int round)
    {
        var reach = tuning.Spread(round) * market.Plain.Products.Average(product => product.PriceRange.Width);
        var ofCohorts = cohorts.Distinct().ToDictionary(cohort => cohort, cohort =>
        {
            var random = new SeededRandom(SeededRandom.Hash([seed, round, cohort]));
            return market.Project([.. prices.Select(price => price + random.Uniform(-reach, reach))]);
        });
        return new(prices, Array.ConvertAll(cohorts, cohort => ofCohorts[cohort]));
    }
}
