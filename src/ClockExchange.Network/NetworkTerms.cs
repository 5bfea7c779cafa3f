using ClockExchange.Network.Margins;

namespace ClockExchange.Network;

/// <summary>A network on one day: what limits the members, and what else loads it.</summary>
/// <param name="Slots">The number of slots.</param>
/// <param name="SlotHours">The length of each.</param>
/// <param name="Buses">Every member by name, with its bus. Without a feeder the buses are null.</param>
public sealed record NetworkTerms(int Slots, double SlotHours, IReadOnlyDictionary<string, Bus?> Buses)
{
    /// <summary>The band of EN 50160.</summary>
    public const double UsualLeastVoltage = 0.9;
    public const double UsualMostVoltage = 1.1;

    public Feeder? Feeder { get; init; }

    /// <summary>Per unit.</summary>
    public double LeastVoltage { get; init; } = UsualLeastVoltage;

    public double MostVoltage { get; init; } = UsualMostVoltage;

    /// <summary>The share of every rating that may be used.</summary>
    public double MostLoading { get; init; } = 1;

    /// <summary>That of all that is taken from the network. What is fed in has a factor of 1.</summary>
    public double PowerFactor { get; init; } = 1;

    public ImmutableArray<OtherLoad> OtherLoads { get; init; } = [];

    public ImmutableArray<GroupLimit> Groups { get; init; } = [];

    /// <summary>What an auction keeps clear of the limits. A limit counts as broken without them.</summary>
    public ImmutableArray<Margin> Margins { get; init; } = [];

    /// <summary>Whether a kind of product flows through a meter, as energy of any label does and a reserve does not.</summary>
    public static bool Carries(string kind) => kind != "flexibility";

    /// <summary>What the gauges show all day, from each member's net kWh by its name.</summary>
    public NetworkState Read(IReadOnlyDictionary<string, double[]> meters) =>
        new NetworkDay(this, meters.Keys).Read(name => meters[name]);

    /// <summary>The same network, with the flows of members who do not bid as other load.</summary>
    public NetworkTerms Beside(IReadOnlyDictionary<string, double[]> flows)
    {
        var placed = from name in flows.Keys.Order(StringComparer.Ordinal)
                     let bus = Buses[name]
                     where bus is not null
                     select new OtherLoad(bus, [.. flows[name]]);
        var groups = Groups.Select(group =>
        {
            var behind = group.Members.Where(flows.ContainsKey).Order(StringComparer.Ordinal).Select(name => flows[name]).ToList();
            return group with { OtherLoad = [.. group.OtherLoad.Select((load, slot) => load + behind.Sum(flow => flow[slot]))] };
        });
        return this with { OtherLoads = [.. OtherLoads, .. placed], Groups = [.. groups] };
    }
}

/// <summary>Load on a feeder that is no member's, in kWh a slot. Generation is negative.</summary>
public sealed record OtherLoad(Bus Bus, ImmutableArray<double> Energy);

/// <summary>Members whose summed power is limited either way, as by a transformer of which only the rating is known.</summary>
/// <param name="Label">What reports call it.</param>
/// <param name="KilovoltAmperes">The limit.</param>
/// <param name="Members">Their names.</param>
/// <param name="OtherLoad">The kWh in each slot behind the same limit that are no member's.</param>
public sealed record GroupLimit(
    string Label, double KilovoltAmperes, ImmutableArray<string> Members, ImmutableArray<double> OtherLoad)
{
    public bool IsTransformer { get; init; }
}
