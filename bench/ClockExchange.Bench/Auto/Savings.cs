using ClockExchange.Studies;

namespace ClockExchange.Bench.Auto;

/// <summary>What auctions save, as shares of the most that could be saved against every home alone.</summary>
/// <param name="Clearings">One for each day.</param>
/// <param name="Ceilings">For each day, a welfare that no allocation beats. So a share is never overstated.</param>
internal sealed record Savings(Clearing[] Clearings, double[] Ceilings)
{
    /// <summary>A day on which less than this can be saved has nothing to win, and counts as won.</summary>
    private const double Nothing = 1e-6;

    /// <summary>The share over all days together.</summary>
    public double Share => Days.Sum(Saved) / Days.Sum(Possible);

    public double WorstShare => Days.Min(day => Possible(day) > Nothing ? Saved(day) / Possible(day) : 1);

    /// <summary>The loss that the auctions prove from the answers alone.</summary>
    public double ProvenLoss => Clearings.Sum(clearing => clearing.Outcome.WelfareLossBound ?? double.NaN) / Days.Sum(Possible);

    public double Rounds => Clearings.Average(clearing => clearing.Outcome.Rounds.Length);

    public int WorseOff => Clearings.Sum(clearing => clearing.WithNegativeUtility.Count());

    private IEnumerable<int> Days => Enumerable.Range(0, Clearings.Length);

    public override string ToString() =>
        $"wins {Share:P2} ({WorstShare:P2} on the worst day) in {Rounds:F1} rounds, "
        + $"proves a loss under {ProvenLoss:P2}, and leaves {WorseOff} worse off";

    private double Saved(int day) => Clearings[day].Welfare - Alone(day);

    private double Possible(int day) => Ceilings[day] - Alone(day);

    private double Alone(int day) => Clearings[day].Members.Sum(member => member.UtilityAlone);
}
