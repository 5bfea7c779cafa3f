namespace ClockExchange.Networks;

/// <summary>Gives each member the network's prices at its place.</summary>
/// <param name="metering">The market.</param>
/// <param name="cohorts">Who shares probes.</param>
/// <param name="usual">The size of the market's prices.</param>
/// <param name="seed">Seeds the probes.</param>
internal sealed class PlacePrices(Metering metering, long[] cohorts, double usual, long seed)
{
    /// <summary>Sets these probes' stream apart from that of the products' probes.</summary>
    private const int Stream = 1;

    /// <summary>
    /// Adds the rows' prices to an announcement. In slots with a row they get probes of their own: those of the products end at
    /// the grid's prices, where a crowded slot's price often lies, and do not reach a home whose own tariff is better.
    /// </summary>
    /// <param name="announcement">The products' prices.</param>
    /// <param name="rows">The rows, with their prices.</param>
    /// <param name="round">The round's number.</param>
    /// <param name="spread">How far a probe may lie from a price, as a share of the usual price and the rows' own.</param>
    public Announcement Add(Announcement announcement, IReadOnlyList<NetworkRow> rows, int round, double spread)
    {
        var reaches = rows.AggregateBy(row => row.Slot, usual, (sum, row) => sum + row.Price).ToList();
        var ofMembers = new ImmutableArray<double>[cohorts.Length];
        for (var member = 0; member < ofMembers.Length; member++)
        {
            var prices = announcement.For(member).ToArray();
            foreach (var row in rows)
            {
                prices[metering.First + row.Slot] += row.Price * row.Weights[member];
            }

            var random = new SeededRandom(SeededRandom.Hash([seed, round, cohorts[member], Stream]));
            foreach (var (slot, reach) in reaches)
            {
                prices[metering.First + slot] += spread * random.Uniform(-reach, reach);
            }

            ofMembers[member] = [.. prices];
        }

        return announcement with { Probes = ofMembers };
    }
}
