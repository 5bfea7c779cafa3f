using System.Text;
using System.Text.Json;
using ClockExchange.Series;

namespace ClockExchange.Network.Pandapower;

/// <summary>Reads a network as <c>to_json</c> of pandapower 2 or 3 writes it.</summary>
public sealed class PandapowerFile
{
    private const int MostRefusals = 20;
    private const double DefaultHertz = 50;

    /// <summary>The tables of elements with a power, and the sign of what they take.</summary>
    private static readonly (string Table, int Sign)[] Powers =
        [("load", 1), ("storage", 1), ("sgen", -1), ("asymmetric_load", 1), ("asymmetric_sgen", -1)];

    private static readonly string[] Supported =
        ["bus", "line", "trafo", "switch", "ext_grid", .. Powers.Select(power => power.Table)];

    private static readonly Dictionary<string, string> Unsupported = new()
    {
        ["gen"] = "a generator that holds its voltage",
        ["trafo3w"] = "a three-winding transformer",
        ["shunt"] = "a shunt",
        ["impedance"] = "an impedance",
        ["ward"] = "a ward equivalent",
        ["xward"] = "an extended ward equivalent",
        ["motor"] = "a motor",
        ["dcline"] = "a DC line",
    };

    private readonly string name;
    private readonly JsonElement network;
    private readonly List<string> notes = [];

    private PandapowerFile(string name, JsonElement network)
    {
        this.name = name;
        this.network = network;
    }

    /// <exception cref="InputException">The file cannot be read, or holds what is not supported.</exception>
    public static Feeder Read(string path) => Parse(path, InputFile.ReadText(path, FeederLimits.Bytes).Span);

    /// <param name="name">What messages call the text.</param>
    /// <param name="text">UTF-8 without a byte-order mark.</param>
    /// <exception cref="InputException">It is no such network, or holds what is not supported.</exception>
    public static Feeder Parse(string name, ReadOnlySpan<byte> text)
    {
        try
        {
            return new PandapowerFile(name, Unwrap(name, BoundedJson.Parse($"{name}: the file", text))).Build();
        }
        catch (InvalidOperationException error) when (error.TargetSite?.Module == typeof(JsonElement).Module)
        {
            // The parser lets half of a surrogate pair through, and fails only when the text is read.
            throw new InputException($"{name}: a text in the file is not valid Unicode.");
        }
    }

    /// <summary>The object that holds the tables. Early files of version 2 have it as a text, or at the top.</summary>
    private static JsonElement Unwrap(string name, JsonElement root)
    {
        var network = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("_object", out var inner) ? inner : root;
        if (network.ValueKind == JsonValueKind.String)
        {
            network = BoundedJson.Parse($"{name}: the network", Encoding.UTF8.GetBytes(network.GetString()!));
        }

        return network.ValueKind == JsonValueKind.Object && network.TryGetProperty("bus", out _)
            ? network
            : throw new InputException($"{name}: this is no pandapower network: it has no table 'bus'. Save one with to_json.");
    }

    private Feeder Build()
    {
        RefuseOtherElements();
        var transformers = Table("trafo");
        var wiring = new Wiring(Table("bus"), Table("switch"), Table("line"), transformers, Hertz());
        RefuseManyLoops(wiring);
        if (transformers.Rows.Find(row => row.InService && TapChangers.IsIgnored(row)) is { } untyped)
        {
            notes.Add($"{name}: {untyped.Label} has no 'tap_changer_type', so its tap has no effect, as in pandapower 3.");
        }

        if (Table("controller").Rows.Exists(row => row.InService))
        {
            notes.Add($"{name}: its controllers are not run. Taps stay at their stored positions.");
        }

        ImmutableArray<StoredLoad> loads = [.. Powers.SelectMany(power => Loads(wiring, power.Table, power.Sign))];
        return new(name, wiring.Nodes, wiring.Buses, wiring.Branches, Infeeds(wiring)) { Loads = loads, Notes = [.. notes] };
    }

    private ElementTable Table(string table) => ElementTable.Read(name, network, table);

    private double Hertz()
    {
        if (!network.TryGetProperty("f_hz", out var entry))
        {
            return DefaultHertz;
        }

        // A number of NumPy's is wrapped like a table.
        var cell = entry.ValueKind == JsonValueKind.Object && entry.TryGetProperty("_object", out var inner) ? inner : entry;
        return cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var hertz) && hertz is > 0 and <= 1000
            ? hertz
            : throw new InputException($"{name}: 'f_hz' must be a frequency, such as 50.");
    }

    /// <summary>Any table that connects something to a bus would change the flow, whether or not its name is known.</summary>
    private void RefuseOtherElements()
    {
        var refused = (
            from entry in network.EnumerateObject()
            where ElementTable.IsTable(entry.Value) && !Supported.Contains(entry.Name) && !IsDescription(entry.Name)
            let table = Table(entry.Name)
            where Unsupported.ContainsKey(entry.Name) || table.Columns.Any(NamesBus)
            from row in table.Rows
            where row.InService
            select $"{name}: {row.Label}: {Unsupported.GetValueOrDefault(entry.Name, "this kind of element")} is not supported. "
                + "Remove it, or take it out of service.").Take(MostRefusals).ToList();
        if (refused.Count > 0)
        {
            throw new InputException(refused);
        }

        static bool NamesBus(string column) => column is "bus" or "bus_dc" or "from_bus" or "hv_bus" or "from_bus_dc";

        static bool IsDescription(string table) =>
            table.StartsWith("res_", StringComparison.Ordinal)
                || table.Contains("geodata", StringComparison.Ordinal)
                || table.Contains("characteristic", StringComparison.Ordinal)
                || table is "measurement" or "group";
    }

    private void RefuseManyLoops(Wiring wiring)
    {
        var joined = new DisjointSets(wiring.Nodes);
        var closing = wiring.Branches.Where(branch => !joined.Join(branch.FromNode, branch.ToNode)).ToList();
        if (closing.Count > FeederLimits.Loops)
        {
            throw new InputException(
                $"{name}: the network has {closing.Count} loops, and the limit is {FeederLimits.Loops}. "
                + $"The first is closed by {closing[0].Label}.");
        }
    }

    private List<Infeed> Infeeds(Wiring wiring)
    {
        var infeeds = new Dictionary<int, Infeed>();
        foreach (var row in Table("ext_grid").Rows.Where(row => row.InService))
        {
            var bus = wiring.BusOf(row, "bus");
            var magnitude = row.Number("vm_pu");
            if (magnitude is < 0.5 or > 1.5)
            {
                throw row.Problem($"'vm_pu' must be from 0.5 to 1.5, but is {row.Shown("vm_pu")}");
            }

            var angle = double.DegreesToRadians(row.Number("va_degree", absent: 0));
            var infeed = new Infeed(bus.Node, Complex.FromPolarCoordinates(magnitude, angle));
            if (wiring.IsInService(bus) && !infeeds.TryAdd(bus.Node, infeed) && infeeds[bus.Node] != infeed)
            {
                throw row.Problem($"another external grid holds {bus.Label} at another voltage");
            }
        }

        return infeeds.Count > 0
            ? [.. infeeds.Values]
            : throw new InputException($"{name}: no external grid (ext_grid) is in service, so nothing has voltage.");
    }

    private List<StoredLoad> Loads(Wiring wiring, string table, int sign)
    {
        var byPhase = table.StartsWith("asymmetric", StringComparison.Ordinal);
        string[] phases = byPhase ? ["a_", "b_", "c_"] : [""];
        var elements = Table(table);
        string[] dependences = [.. elements.Columns.Where(column => column.StartsWith("const_", StringComparison.Ordinal))];
        var loads = new List<StoredLoad>();
        foreach (var row in elements.Rows.Where(row => row.InService))
        {
            var megawatts = phases.Sum(phase => row.Number($"p_{phase}mw"));
            var megavars = phases.Sum(phase => row.Number($"q_{phase}mvar", absent: 0));
            var power = 1000 * sign * row.Number("scaling", absent: 1) * new Complex(megawatts, megavars);
            var dependsOnVoltage = Array.Exists(dependences, column => row.Number(column, absent: 0) != 0);
            loads.Add(new(row.Label, wiring.BusOf(row, "bus").Node, power, dependsOnVoltage));
        }

        if (byPhase && loads.Count > 0)
        {
            notes.Add($"{name}: each {table} is spread evenly over the phases. The worst phase will be worse than shown.");
        }

        return loads;
    }
}
