namespace ClockExchange.Prosumers.Kernels;

/// <summary>A closed range, which may be one point.</summary>
public readonly record struct Interval(double Low, double High)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Empty => new(double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Whether a value lies within it, or misses it only by rounding.</summary>
    public bool Holds(double value, double rounding) => value >= Low - rounding && value <= High + rounding;

    public double Clamp(double value) => value < Low ? Low : value > High ? High : value;

    /// <summary>The part of this range within another, or the end nearest to it if they do not meet.</summary>
    public Interval Within(double low, double high) => new(Clamp(low), Clamp(high));

    /// <summary>Clamps, and also moves a value onto an end that it misses only by rounding.</summary>
    public double Snap(double value, double rounding) => value <= Low + rounding ? Low : value >= High - rounding ? High : value;
}
