namespace ClockExchange.Auto;

/// <summary>How the search for prices starts and settles. Distances are shares of a price range.</summary>
/// <param name="SurrogateRounds">The opening rounds, at one price for all, that the surrogate of excess demand steers.</param>
/// <param name="FirstRadius">How far the match may first move a price.</param>
/// <param name="FirstSpread">How far the first probes lie from the round's prices.</param>
/// <param name="Decay">What is left of the spread after each round.</param>
internal sealed record SearchTuning(int SurrogateRounds, double FirstRadius, double FirstSpread, double Decay)
{
    /// <summary>Probes nearer than this would differ by little more than a solver's rounding.</summary>
    private const double LeastSpread = 1e-6;

    /// <summary>Homes' summed answers jump too much to be learned, and their plans alone already tell where prices lie.</summary>
    private static readonly SearchTuning ForHomes = new(SurrogateRounds: 0, FirstRadius: 0.12, FirstSpread: 0.08, Decay: 0.85);

    /// <summary>The surrogate brings the paper's prosumers so near to balance that the match needs only short steps.</summary>
    private static readonly SearchTuning ForOthers = new(SurrogateRounds: 5, FirstRadius: 0.03, FirstSpread: 0.03, Decay: 0.95);

    public static SearchTuning For(Market market)
    {
        var homes = market.Members.Count(member => member.Alone is not null);
        return 2 * homes > market.Members.Length ? ForHomes : ForOthers;
    }

    public double Spread(int round)
    {
        // Math.Pow may differ in its last digit between platforms.
        var spread = FirstSpread;
        for (var each = SurrogateRounds + 1; each < round && spread > LeastSpread; each++)
        {
            spread *= Decay;
        }

        return spread;
    }
}
