namespace ClockExchange;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, a seed gives the same numbers in every version of .NET.</summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>A stream of its own for each name, so that nobody's draws depend on who else takes part.</summary>
    public static SeededRandom For(long seed, string name)
    {
        var random = new SeededRandom(seed);
        foreach (var letter in name)
        {
            random.state = random.NextBits() ^ letter;
        }

        return random;
    }

    /// <summary>A seed that depends on every one of these numbers, but not on the sign of a zero.</summary>
    public static long Hash(ReadOnlySpan<double> numbers)
    {
        var random = new SeededRandom(0);
        foreach (var number in numbers)
        {
            random.state = random.NextBits() ^ BitConverter.DoubleToUInt64Bits(number + 0.0);
        }

        return (long)random.NextBits();
    }

    public double Uniform(double from, double to) => from + ((to - from) * ((NextBits() >> 11) / (double)(1UL << 53)));

    /// <summary>A whole number, with both ends included.</summary>
    public int Integer(int from, int to) => from + (int)(NextBits() % (ulong)(to - from + 1));

    public double Normal(double mean, double deviation) =>
        mean + (deviation * Math.Sqrt(-2 * Math.Log(1 - Uniform(0, 1))) * Math.Cos(Uniform(0, Math.Tau)));

    private ulong NextBits()
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
