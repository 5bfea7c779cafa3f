namespace ClockExchange.Prosumers.Kernels;

/// <summary>One slot of a state's path: its limits, its discomfort, and where its knots and its value to come are kept.</summary>
internal struct Stage
{
    public Interval States;
    public double Discomfort, Target;
    public int FirstKnot, EndKnot, FirstPiece, EndPiece;
}

/// <summary>A corner of a slot's reward, with the slope up to the next corner unless a jump or a gap lies between.</summary>
internal record struct Knot(double Change, double Reward, double Slope, bool EndsPart = false);
