namespace ClockExchange.Networks;

/// <summary>The limits that a network sets on the flows through the members' meters. One auction uses it at a time.</summary>
public interface INetwork
{
    /// <summary>The names of the market's members in ordinal order, which is that of all meters and slopes.</summary>
    ImmutableArray<string> Members { get; }

    /// <summary>Whether a kind of product flows through a meter, as energy does and a reserve does not.</summary>
    bool Carries(string kind);

    /// <summary>
    /// Gives the tangent of each watched limit, and of each other that is broken. Of several that one remedy would mend, the
    /// worst is enough.
    /// </summary>
    /// <param name="slot">The slot, from 0.</param>
    /// <param name="meters">The kWh that each member takes in it.</param>
    /// <param name="watched">Limits that earlier calls gave.</param>
    IReadOnlyList<LimitTangent> Assess(int slot, ReadOnlySpan<double> meters, IReadOnlyCollection<int> watched);
}
