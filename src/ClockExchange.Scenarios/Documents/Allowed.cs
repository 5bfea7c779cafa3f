using ClockExchange.Series;

namespace ClockExchange.Scenarios.Documents;

/// <summary>The numbers that a field takes.</summary>
public readonly record struct Allowed(double Least, double Most, bool Whole = false)
{
    public static Allowed Any { get; } = new(-InputLimits.Magnitude, InputLimits.Magnitude);

    public static Allowed NotNegative { get; } = Any with { Least = 0 };

    public static Allowed NotPositive { get; } = Any with { Most = 0 };

    public static Allowed Efficiency { get; } = new(0.01, 1);

    public static Allowed ZeroOrOne { get; } = new(0, 1, Whole: true);

    public static Allowed Counting(int most) => new(1, most, Whole: true);

    /// <summary>What the number should have been, or null if it is allowed.</summary>
    public string? Objection(double number) => number switch
    {
        _ when !double.IsFinite(number) => "a finite number",
        _ when Whole && (number < Least || number > Most || !double.IsInteger(number)) =>
            Invariant($"a whole number from {Least} to {Most}"),
        _ when number < Least => Invariant($"at least {Least}"),
        _ when number > Most => Invariant($"at most {Most}"),
        _ => null,
    };
}
