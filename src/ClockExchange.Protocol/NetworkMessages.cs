namespace ClockExchange.Protocol;

/// <summary>The limits of a market's network. They mean the same as the keys of a scenario's network.</summary>
/// <param name="Voltage">The band of every bus, by default 0.9 to 1.1. It needs a feeder.</param>
/// <param name="Transformer">In place of a feeder: the kVA that all members share.</param>
/// <param name="Groups">Further limits, each on some members.</param>
/// <param name="Loads">Load that is no member's.</param>
/// <param name="Loading">The share of every rating that may be used.</param>
/// <param name="PowerFactor">That of all that is taken from the network.</param>
/// <param name="Margin">Whether auctions keep a margin for forecast error, learned from past readings.</param>
public sealed record NetworkLimits(
    VoltageBand? Voltage = null,
    double? Transformer = null,
    NetworkGroup[]? Groups = null,
    NetworkLoad[]? Loads = null,
    double Loading = 1,
    double PowerFactor = 1,
    bool Margin = true);

/// <summary>The lowest and the highest voltage, in per unit.</summary>
public sealed record VoltageBand(double Least, double Most);

/// <summary>Members, by their ids, who together take or feed in at most this many kVA.</summary>
public sealed record NetworkGroup(string Name, double Limit, Guid[] Members);

/// <summary>Load on the network that is no member's.</summary>
/// <param name="Power">Its kW, listed like prices; negative where it feeds in.</param>
/// <param name="Bus">The index or name of its bus, if there is a feeder.</param>
/// <param name="Group">The group whose limit it is behind.</param>
public sealed record NetworkLoad(double[] Power, string? Bus = null, string? Group = null);

/// <summary>A market's network.</summary>
/// <param name="Limits">Its limits.</param>
/// <param name="Feeder">Its model, if one was uploaded.</param>
/// <param name="Problems">What must be mended before an auction can start, such as a member without a bus.</param>
public sealed record NetworkInfo(NetworkLimits Limits, FeederInfo? Feeder, string[] Problems);

/// <summary>A feeder: the name of its file, the buses that have voltage, and what the model leaves out.</summary>
public sealed record FeederInfo(string Name, BusInfo[] Buses, string[] Notes);

/// <summary>A bus, which a member's settings give by either field.</summary>
public sealed record BusInfo(long Index, string? Name);

/// <summary>What the awarded meters do to the network. An extreme is null if the network has no such element.</summary>
/// <param name="OverloadedHours">The time in which any limit is broken.</param>
/// <param name="TransformerLoading">The highest, as a share of the rating.</param>
/// <param name="LineLoading">Likewise.</param>
/// <param name="GroupLoading">Likewise.</param>
/// <param name="LeastVoltage">The lowest, in per unit.</param>
/// <param name="MostVoltage">The highest.</param>
/// <param name="Breaches">Up to 100 broken limits, the worst first.</param>
public sealed record NetworkOutcome(
    double OverloadedHours,
    double? TransformerLoading,
    double? LineLoading,
    double? GroupLoading,
    double? LeastVoltage,
    double? MostVoltage,
    BreachInfo[] Breaches);

/// <summary>A limit that is broken in a slot, which counts from 1.</summary>
public sealed record BreachInfo(string Element, int Slot, double Value, double Limit);

/// <summary>What a member's award has to do with the network.</summary>
/// <param name="Meter">The net kWh that its meter is to take in each slot.</param>
/// <param name="Prices">The network's price at its place in each slot; 0 where no limit binds.</param>
/// <param name="Charge">The meter's flow at those prices.</param>
/// <param name="Refund">What it gets back. The balance of the two is part of the award's fee or credit.</param>
public sealed record PlaceAward(double[] Meter, double[] Prices, double Charge, double Refund);
