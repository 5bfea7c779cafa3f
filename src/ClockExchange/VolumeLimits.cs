namespace ClockExchange;

/// <summary>The least and the most that a member can trade of each product. Buying is positive.</summary>
public sealed class VolumeLimits
{
    // Optimisers land on a limit only to within their own tolerance.
    private const double Slack = 1e-6;

    /// <summary>Creates limits from one pair of volumes for each product.</summary>
    /// <exception cref="ArgumentException">The lengths differ, or a pair is not a finite range.</exception>
    public VolumeLimits(ReadOnlySpan<double> least, ReadOnlySpan<double> most)
    {
        if (least.Length != most.Length)
        {
            throw new ArgumentException($"There are {least.Length} lower limits and {most.Length} upper ones.");
        }

        for (var j = 0; j < least.Length; j++)
        {
            if (!double.IsFinite(least[j]) || !double.IsFinite(most[j]) || least[j] > most[j])
            {
                throw new ArgumentException(Invariant($"The limits at index {j}, {least[j]} to {most[j]}, are no finite range."));
            }
        }

        (Least, Most) = ([.. least], [.. most]);
    }

    /// <summary>The least volume of each product; negative where the member can sell.</summary>
    public ImmutableArray<double> Least { get; }

    /// <summary>The greatest volume of each product; positive where the member can buy.</summary>
    public ImmutableArray<double> Most { get; }

    internal double Largest(int product) => Math.Max(Math.Abs(Least[product]), Math.Abs(Most[product]));

    internal double Range(int product) => Most[product] - Least[product];

    /// <summary>The first product whose volume is outside its limits or not a number, or -1.</summary>
    internal int FirstBreach(ReadOnlySpan<double> package)
    {
        for (var j = 0; j < package.Length; j++)
        {
            var slack = Slack * (1 + Math.Abs(Least[j]) + Math.Abs(Most[j]));
            if (!(package[j] >= Least[j] - slack && package[j] <= Most[j] + slack))
            {
                return j;
            }
        }

        return -1;
    }
}
