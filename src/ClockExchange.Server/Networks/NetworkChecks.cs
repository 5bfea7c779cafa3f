using ClockExchange.Network;
using ClockExchange.Series;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Networks;

/// <summary>Refuses limits that are wrong in themselves, and lists what does not fit the feeder, the members or the rule.</summary>
internal static class NetworkChecks
{
    private const int MostItems = 1000;
    private const double LeastRating = 0.001;

    public static void Check(NetworkLimits limits, Roster roster)
    {
        if (limits.Voltage is var (least, most))
        {
            Require.Between("voltage.least", least, 0.5, 1.5);
            Require.Between("voltage.most", most, least, 1.5);
        }

        Require.Between("transformer", limits.Transformer ?? 1, LeastRating, ServerLimits.Magnitude);
        Require.Between("loading", limits.Loading, 0.01, 10);
        Require.Between("powerFactor", limits.PowerFactor, 0.5, 1);
        var groups = limits.Groups ?? [];
        var loads = limits.Loads ?? [];
        Require.That(Math.Max(groups.Length, loads.Length) <= MostItems, $"A network has at most {MostItems} groups, and as many loads.");
        var names = new HashSet<string>();
        foreach (var (i, group) in groups.Index())
        {
            Require.That(group is not null, $"groups[{i}] is null.");
            Require.Name($"groups[{i}].name", group.Name);
            Require.That(names.Add(group.Name), $"groups[{i}] has the name of an earlier group.");
            Require.Between($"groups[{i}].limit", group.Limit, LeastRating, ServerLimits.Magnitude);
            var stranger = Array.FindIndex(group.Members, member => !roster.ById.ContainsKey(member));
            Require.That(stranger < 0, $"groups[{i}].members[{stranger}] is the id of no member of this market.");
        }

        foreach (var (i, load) in loads.Index())
        {
            Require.That(load is not null, $"loads[{i}] is null.");
            MarketDay.Check($"loads[{i}].power", load.Power, roster.Market.Settings);
            Require.Name($"loads[{i}].bus", load.Bus ?? "none");
            Require.That(load.Group is null || names.Contains(load.Group), $"loads[{i}].group names no group.");
        }
    }

    /// <summary>These may arise while a network is set up step by step, so they only keep an auction from starting.</summary>
    public static IEnumerable<string> Problems(NetworkLimits limits, Feeder? feeder, IEnumerable<MemberInfo> members)
    {
        var loads = (limits.Loads ?? []).Index();
        string?[] problems = feeder is null
            ?
            [
                limits.Voltage is null ? null : "A band of voltage needs a feeder. Upload one.",
                limits is { Transformer: null, Groups: null or [] } ? "There is no limit. Give a feeder, a transformer or groups." : null,
                .. from load in loads
                   where load.Item.Group is null && limits.Transformer is null
                   select $"loads[{load.Index}] is behind no limit. Give its group.",
            ]
            :
            [
                limits.Transformer is null ? null : "The feeder has its own transformers. Leave transformer out of the limits.",
                .. loads.Select(load => BusProblem(feeder, $"loads[{load.Index}]", load.Item.Bus)),
                .. members.Select(member => BusProblem(feeder, member.Name, member.Bus)),
            ];
        return problems.OfType<string>();
    }

    public static string? BusProblem(Feeder feeder, string who, string? bus)
    {
        if (bus is null)
        {
            return $"{who} needs a bus, since the market has the feeder {feeder.Name}.";
        }

        return feeder.FindSupplied(bus, out var problem) is null ? $"{who} is on bus {Spelling.Quote(bus)}, {problem}." : null;
    }
}
