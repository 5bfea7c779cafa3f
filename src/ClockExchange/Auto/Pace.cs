namespace ClockExchange.Auto;

/// <summary>How the search for prices starts and settles. Distances are shares of a price range.</summary>
/// <param name="SurrogateRounds">The opening rounds, at one price for all, that the surrogate of excess demand steers.</param>
/// <param name="FirstRadius">How far the match may first move a price.</param>
/// <param name="FirstSpread">How far the first probes lie from the round's prices.</param>
/// <param name="Decay">What is left of the spread after each round.</param>
internal sealed record Pace(int SurrogateRounds, double FirstRadius, double FirstSpread, double Decay)
{
    /// <summary>Homes' summed answers jump too much to be learned, and their plans alone already tell where prices lie.</summary>
    public static Pace For(Market market) => 2 * market.Members.Count(member => member.Alone is not null) > market.Members.Length
        ? new(SurrogateRounds: 0, FirstRadius: 0.12, FirstSpread: 0.08, Decay: 0.85)
        : new(SurrogateRounds: 5, FirstRadius: 0.03, FirstSpread: 0.03, Decay: 0.95);

    public double Spread(int round)
    {
        // Math.Pow may differ in its last digit between platforms.
        var spread = FirstSpread;
        for (var each = SurrogateRounds + 1; each < round && spread > 1e-6; each++)
        {
            spread *= Decay;
        }

        return spread;
    }
}
