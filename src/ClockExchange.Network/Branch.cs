namespace ClockExchange.Network;

public enum BranchKind
{
    Line,
    Transformer,
    Switch,
}

/// <summary>What joins two nodes. A transformer runs from its high-voltage side to its low one.</summary>
public sealed record Branch(BranchKind Kind, long Index, string? Name, int FromNode, int ToNode)
{
    public string Label => Labels.Of(Kind.ToString().ToLowerInvariant(), Index, Name);

    internal BranchEnd From { get; init; }

    internal BranchEnd To { get; init; }
}

/// <summary>The current into one end of a branch is <c>Own × its voltage + Across × the other end's</c>.</summary>
/// <param name="Own">In kVA per unit of voltage squared.</param>
/// <param name="Across">Likewise.</param>
/// <param name="Rating">The current of full load, in kVA at the bus's rated voltage. It may be infinite.</param>
internal readonly record struct BranchEnd(Complex Own, Complex Across, double Rating)
{
    public Complex Current(Complex here, Complex there) => (Own * here) + (Across * there);
}
