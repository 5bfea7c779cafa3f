using ClockExchange.Network;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Networks;

/// <summary>Reads the network of one day. What it gives is sound only if the file had no problem.</summary>
internal sealed class NetworkReader(Section network, Horizon horizon)
{
    /// <summary>Every slot is checked against each group, so their number bounds the work.</summary>
    private const int MostGroups = 1000;

    private Feeder? feeder;

    /// <summary>Reads the key <c>network</c>, and each member's <c>bus</c>. Without a network it returns null.</summary>
    public static NetworkTerms? Read(
        Section top, IEnumerable<(string Name, Fields Fields)> members, Horizon horizon, FeederFiles files) =>
        top.Table("network") is { } network ? new NetworkReader(network, horizon).Read(NamesIn(top), members, files) : null;

    /// <summary>All names in the file, since a group may list one who is no member on this day.</summary>
    private static HashSet<string> NamesIn(Section top) =>
    [
        .. from member in ((top.Fields["members"] as Sequence)?.Items ?? []).OfType<Mapping>()
           select (member["name"] as Scalar)?.Text?.Trim() ?? "",
    ];

    private NetworkTerms Read(HashSet<string> names, IEnumerable<(string Name, Fields Fields)> members, FeederFiles files)
    {
        CheckKeys();
        feeder = ReadFeeder(files);
        var buses = new Dictionary<string, Bus?>();
        foreach (var (name, fields) in members)
        {
            buses[name] = BusOf(fields, Spelling.Quote(name));
        }

        var groups = Items("groups", "group", NetworkKeys.Group).Take(MostGroups).ToList();
        var groupNames = GroupNames(groups);
        var loads = Items("loads", "load", NetworkKeys.Load).Select(load => ReadLoad(load, groupNames)).ToList();
        var limits = new List<GroupLimit>();
        if (network.Has("transformer"))
        {
            limits.Add(new("transformer", network.Number("transformer"), [.. buses.Keys], Sum(loads)) { IsTransformer = true });
        }

        foreach (var (group, name) in groups.Zip(groupNames))
        {
            var otherLoad = Sum(loads.Where(load => load.Group == name));
            limits.Add(new($"group {name}", group.Number("limit"), MembersOf(group, names), otherLoad));
        }

        var (least, most) = ReadBand();
        return new(horizon.Slots, horizon.SlotHours, buses)
        {
            Feeder = feeder,
            LeastVoltage = least,
            MostVoltage = most,
            MostLoading = network.Number("loading"),
            PowerFactor = network.Number("powerFactor"),
            Groups = [.. limits],
            OtherLoads = [.. from load in loads where load.Bus is not null select new OtherLoad(load.Bus!, [.. load.Energy])],
        };
    }

    private void CheckKeys()
    {
        var hasFile = network.Has("file");
        if (hasFile && network.Has("transformer"))
        {
            network.Fields.Reject("transformer", "the feeder in 'file' has its own transformers; give only one of the two keys");
        }

        if (!hasFile && network.Has("voltage"))
        {
            network.Fields.Reject("voltage", "a voltage can only be found from a feeder; give its 'file'");
        }

        if (!hasFile && !network.Has("transformer") && !network.Has("groups"))
        {
            network.Fields.Missing("file", "; without a model of the feeder, give 'transformer' or 'groups'");
        }

        if (network.Fields["groups"]?.Length > MostGroups)
        {
            network.Fields.Reject("groups", $"a network may have at most {MostGroups} groups");
        }
    }

    private Feeder? ReadFeeder(FeederFiles files)
    {
        try
        {
            var read = network.Text("file") is { } file ? files.Read(file) : null;
            horizon.Sources?.Warnings.AddRange((read?.Notes ?? []).Select(note => new Warning(null, note)));
            return read;
        }
        catch (InputException error)
        {
            foreach (var problem in error.Problems)
            {
                network.Fields.Reject("file", problem);
            }

            return null;
        }
    }

    private (double Least, double Most) ReadBand()
    {
        if (network.Table("voltage") is not { } band)
        {
            return (NetworkTerms.UsualLeastVoltage, NetworkTerms.UsualMostVoltage);
        }

        var least = band.Number("least");
        var most = band.Number("most");
        band.Fields.RequireOrder("least", [least], "most", [most]);
        return (least, most);
    }

    private Bus? BusOf(Fields fields, string who)
    {
        if (feeder is null || fields.Text(NetworkKeys.Bus.Name) is not { } reference)
        {
            return null;
        }

        var bus = feeder.FindSupplied(reference, out var problem);
        if (bus is null)
        {
            fields.Reject(NetworkKeys.Bus.Name, $"{who} is on bus {Spelling.Quote(reference)}, {problem}");
        }

        return bus;
    }

    private IEnumerable<Section> Items(string key, string noun, KeyTable table) =>
        network.Has(key) ? network.Fields.Items(key, noun).Select(fields => new Section(fields, table)) : [];

    private static List<string> GroupNames(List<Section> groups)
    {
        var names = new List<string>();
        foreach (var group in groups)
        {
            var name = group.Text("name");
            if (name is not null && (name.Length is 0 or > InputLimits.NameLength || names.Contains(name)))
            {
                group.Fields.Reject("name", $"a group needs a name of its own, of at most {InputLimits.NameLength} characters");
            }

            names.Add(name ?? "");
        }

        return names;
    }

    private static ImmutableArray<string> MembersOf(Section group, HashSet<string> known)
    {
        var members = group.Fields.Texts("members") ?? [];
        foreach (var stranger in members.Where(name => !known.Contains(name)))
        {
            group.Fields.Reject("members", $"no member is named {Spelling.Quote(stranger)}");
        }

        return [.. members.Distinct()];
    }

    private PlacedLoad ReadLoad(Section load, List<string> groups)
    {
        var group = load.Text("group");
        if (group is not null && !groups.Contains(group))
        {
            load.Fields.Reject("group", $"no group is named {Spelling.Quote(group)}");
        }
        else if (group is null && !network.Has("file") && !network.Has("transformer"))
        {
            load.Fields.Missing("group", "; without it, this load is behind no limit");
        }

        return new(load.Measured("profile", horizon, Rhythm.Clock), BusOf(load.Fields, "this load"), group);
    }

    private ImmutableArray<double> Sum(IEnumerable<PlacedLoad> loads)
    {
        var sum = horizon.Always(0);
        foreach (var load in loads.Where(load => load.Energy.Length == sum.Length))
        {
            Vectors.AddScaled(sum, 1, load.Energy);
        }

        return [.. sum];
    }

    private sealed record PlacedLoad(double[] Energy, Bus? Bus, string? Group);
}
