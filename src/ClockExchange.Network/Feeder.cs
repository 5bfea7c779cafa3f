using System.Globalization;

namespace ClockExchange.Network;

/// <summary>
/// A network as its operator models it. Voltages are per unit of each bus's rating, and powers are in kW and kvar. A node is one
/// point of the circuit: buses that closed switches join share a node, and the open end of a branch has one of its own.
/// </summary>
public sealed class Feeder
{
    private readonly Dictionary<long, Bus> byIndex;
    private readonly ILookup<string?, Bus> byName;

    internal Feeder(string name, int nodes, IEnumerable<Bus> buses, IEnumerable<Branch> branches, IEnumerable<Infeed> infeeds)
    {
        Name = name;
        Nodes = nodes;
        Buses = [.. buses];
        Branches = [.. branches];
        Infeeds = [.. infeeds];
        byIndex = Buses.ToDictionary(bus => bus.Index);
        byName = Buses.ToLookup(bus => bus.Name, StringComparer.Ordinal);
        Islands = new(nodes);
        foreach (var branch in Branches)
        {
            Islands.Join(branch.FromNode, branch.ToNode);
        }

        Supplied = [.. Infeeds.Select(infeed => Islands.Find(infeed.Node))];
    }

    /// <summary>What messages call it: the path of its file.</summary>
    public string Name { get; }

    public ImmutableArray<Bus> Buses { get; }

    /// <summary>The lines, then the transformers, then the switches that have an impedance.</summary>
    public ImmutableArray<Branch> Branches { get; }

    /// <summary>What the file holds and the model simplifies or leaves out.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];

    public IEnumerable<int> InfeedNodes => Infeeds.Select(infeed => infeed.Node);

    internal int Nodes { get; }

    internal ImmutableArray<Infeed> Infeeds { get; }

    internal ImmutableArray<StoredLoad> Loads { get; init; } = [];

    internal DisjointSets Islands { get; }

    /// <summary>The islands that have an external grid.</summary>
    internal HashSet<int> Supplied { get; }

    public bool IsSupplied(Bus bus) => Supplied.Contains(Islands.Find(bus.Node));

    /// <summary>Finds a bus that has voltage, by its index or its name.</summary>
    /// <param name="reference">The index, or else the name.</param>
    /// <param name="problem">If there is none, why. It completes "… is on bus 7, ".</param>
    public Bus? FindSupplied(string reference, out string problem)
    {
        var isIndex = long.TryParse(reference, NumberStyles.None, CultureInfo.InvariantCulture, out var index);
        Bus[] found = isIndex && byIndex.TryGetValue(index, out var indexed) ? [indexed] : [.. byName[reference]];
        problem = found switch
        {
            [] => $"which {Name} does not have",
            [var bus] when IsSupplied(bus) => "",
            [_] => $"which is dead in {Name}: it is out of service, or no closed path leads from it to an external grid",
            _ => Invariant($"but {found.Length} buses of {Name} have that name. Give its index, such as {found[0].Index}"),
        };
        return problem.Length == 0 ? found[0] : null;
    }
}

/// <param name="Index">Its index in the file.</param>
/// <param name="Name">Its name in the file, if any.</param>
/// <param name="Kilovolts">Its rated voltage.</param>
/// <param name="Node">Its point of the circuit.</param>
public sealed record Bus(long Index, string? Name, double Kilovolts, int Node)
{
    public string Label => Labels.Of("bus", Index, Name);
}

/// <summary>An external grid, which holds a node at a voltage.</summary>
internal sealed record Infeed(int Node, Complex Voltage);

/// <summary>A load, generator or store at the power that the file gives it. Taking is positive.</summary>
internal sealed record StoredLoad(string Label, int Node, Complex Power, bool DependsOnVoltage);
