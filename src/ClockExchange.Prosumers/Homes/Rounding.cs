namespace ClockExchange.Prosumers.Homes;

/// <summary>The differences in energy, state and money that count as none.</summary>
internal static class Rounding
{
    /// <summary>The general solver keeps limits only to within this.</summary>
    public const double Solver = 1e-6;

    /// <summary>A volume below this is left over from sums, and no trade.</summary>
    public const double Volume = 1e-9;

    /// <summary>Between flows closer than this, a slope would be mostly rounding.</summary>
    public const double Flow = 1e-10;

    /// <summary>Two sums of a day's costs agree to this share, in whichever order they are added.</summary>
    public const double Cost = 1e-12;

    /// <summary>A cost that lies within this share of a lower bound is proven least.</summary>
    public const double Proof = 1e-9;

    /// <summary>Whether a cost is below another by more than rounding.</summary>
    public static bool IsLess(double cost, double other) => cost < other - (Cost * (1 + Math.Abs(cost)));

    /// <summary>How far a cost may be above the least, given a lower bound; 0 if that proves it least.</summary>
    public static double Gap(double cost, double bound) => cost - bound > Proof * (1 + Math.Abs(cost)) ? cost - bound : 0;
}
