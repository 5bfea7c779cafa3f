namespace ClockExchange.Networks;

/// <summary>One limit of a network, near the flows that were assessed.</summary>
public sealed class LimitTangent(int limit, double excess, ImmutableArray<double> slopes)
{
    /// <summary>The excess up to which a limit counts as kept. No meter or model is more exact.</summary>
    public const double Tolerance = 1e-3;

    /// <summary>A number that stands for this limit in every assessment.</summary>
    public int Limit => limit;

    /// <summary>How far it is broken, as a share of a rating, so 0.1 at 110%. It is negative where there is room.</summary>
    public double Excess => excess;

    /// <summary>How much the excess grows with each kWh that each member takes.</summary>
    public ImmutableArray<double> Slopes => slopes;
}
