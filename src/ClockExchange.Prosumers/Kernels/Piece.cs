namespace ClockExchange.Prosumers.Kernels;

/// <summary>Value + Slope × t + Bend × t² for t = x − From, on From ≤ x ≤ To. Bend is never positive.</summary>
internal record struct Piece(double From, double To, double Value, double Slope, double Bend)
{
    public readonly double ValueAt(double x) => Value + ((x - From) * (Slope + (Bend * (x - From))));

    public readonly double SlopeAt(double x) => Slope + (2 * Bend * (x - From));

    /// <summary>The same parabola on another range.</summary>
    public readonly Piece On(double from, double to) => new(from, to, ValueAt(from), SlopeAt(from), Bend);

    /// <summary>The point of from..to at which the parabola plus gain × x is highest.</summary>
    public readonly double Peak(double gain, double from, double to) =>
        SlopeAt(from) + gain <= 0 ? from : SlopeAt(to) + gain >= 0 ? to : From - ((Slope + gain) / (2 * Bend));
}
