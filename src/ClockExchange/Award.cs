namespace ClockExchange;

/// <summary>What one member gets and pays.</summary>
public sealed class Award
{
    internal Award(string name, ImmutableArray<double> package, double payment, double fee) =>
        (Name, Package, Payment, Fee) = (name, package, payment, fee);

    /// <summary>The member's name.</summary>
    public string Name { get; }

    /// <summary>The volume of each product; buying is positive.</summary>
    public ImmutableArray<double> Package { get; }

    /// <summary>What the member pays the operator, <see cref="Fee"/> included; negative if it is paid.</summary>
    public double Payment { get; }

    /// <summary>The member's share of the deficit, never negative.</summary>
    public double Fee { get; }
}
