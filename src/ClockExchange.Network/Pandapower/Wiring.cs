namespace ClockExchange.Network.Pandapower;

/// <summary>Turns buses, switches, lines and transformers into nodes and the branches between them.</summary>
internal sealed class Wiring
{
    /// <summary>The share by which two ratings of one voltage level may differ, as 0.4 and 0.416 kV do.</summary>
    private const double SameLevel = 0.1;

    private readonly Dictionary<long, Bus> buses = [];
    private readonly HashSet<long> outOfService = [];
    private readonly HashSet<(string Kind, long Element, long Bus)> openEnds = [];
    private readonly List<ElementRow> resistiveSwitches = [];

    public Wiring(ElementTable busTable, ElementTable switches, ElementTable lines, ElementTable transformers, double hertz)
    {
        foreach (var row in busTable.Rows)
        {
            buses[row.Index] = new(row.Index, row.Name, row.Positive("vn_kv"), Nodes++);
            if (!row.InService)
            {
                outOfService.Add(row.Index);
            }
        }

        var joined = new DisjointSets(Nodes);
        var ends = lines.Rows.ToDictionary(row => ("l", row.Index), row => Ends(row, "from_bus", "to_bus"));
        transformers.Rows.ForEach(row => ends[("t", row.Index)] = Ends(row, "hv_bus", "lv_bus"));
        switches.Rows.ForEach(row => ReadSwitch(row, joined, ends));
        Buses = [.. busTable.Rows.Select(row => buses[row.Index]).Select(bus => bus with { Node = joined.Find(bus.Node) })];
        Buses.ForEach(bus => buses[bus.Index] = bus);

        lines.Rows.ForEach(row => AddLine(row, hertz));
        transformers.Rows.ForEach(AddTransformer);
        resistiveSwitches.ForEach(AddSwitch);
    }

    public int Nodes { get; private set; }

    public List<Bus> Buses { get; }

    public List<Branch> Branches { get; } = [];

    public Bus BusOf(ElementRow row, string column) => buses.GetValueOrDefault(row.Reference(column))
        ?? throw row.Problem($"'{column}' is {row.Shown(column)}, but there is no such bus");

    public bool IsInService(Bus bus) => !outOfService.Contains(bus.Index);

    private static void RequireOneLevel(ElementRow row, Bus one, Bus other)
    {
        if (Math.Abs(one.Kilovolts - other.Kilovolts) > SameLevel * one.Kilovolts)
        {
            throw row.Problem(Invariant($"it joins {one.Label} of {one.Kilovolts} kV to {other.Label} of {other.Kilovolts} kV"));
        }
    }

    private (Bus From, Bus To) Ends(ElementRow row, string from, string to) => (BusOf(row, from), BusOf(row, to));

    private void ReadSwitch(ElementRow row, DisjointSets joined, Dictionary<(string, long), (Bus From, Bus To)> ends)
    {
        var bus = BusOf(row, "bus");
        var closed = row.Flag("closed", absent: true);
        switch (row.Text("et"))
        {
            case "b":
                var other = BusOf(row, "element");
                if (closed && IsInService(bus) && IsInService(other))
                {
                    Couple(row, bus, other, joined);
                }

                break;
            case ("l" or "t") and var kind when !closed:
                var element = row.Reference("element");
                if (!ends.TryGetValue((kind, element), out var branch) || (branch.From != bus && branch.To != bus))
                {
                    throw row.Problem(Invariant($"no {(kind == "l" ? "line" : "trafo")} {element} ends at its {bus.Label}"));
                }

                openEnds.Add((kind, element, bus.Index));
                break;
            case "l" or "t" or "t3":
                break;
            default:
                throw row.Problem($"'et' must be b, l, t or t3, but is {row.Shown("et")}");
        }
    }

    private void Couple(ElementRow row, Bus one, Bus other, DisjointSets joined)
    {
        RequireOneLevel(row, one, other);
        if (row.NotNegative("z_ohm", absent: 0) > 0)
        {
            resistiveSwitches.Add(row);
        }
        else
        {
            joined.Join(one.Node, other.Node);
        }
    }

    private void AddLine(ElementRow row, double hertz)
    {
        var (from, to) = Ends(row, "from_bus", "to_bus");
        if (!row.InService)
        {
            AddDead(BranchKind.Line, row);
            return;
        }

        RequireOneLevel(row, from, to);
        Add(BranchKind.Line, row, NodeAt("l", row, from), NodeAt("l", row, to), BranchModels.Line(row, from, to, hertz));
    }

    private void AddTransformer(ElementRow row)
    {
        var (high, low) = Ends(row, "hv_bus", "lv_bus");
        if (!row.InService || !IsInService(high) || !IsInService(low))
        {
            AddDead(BranchKind.Transformer, row);
            return;
        }

        Add(BranchKind.Transformer, row, NodeAt("t", row, high), NodeAt("t", row, low), BranchModels.Transformer(row, high, low));
    }

    private void AddSwitch(ElementRow row)
    {
        var (from, to) = Ends(row, "bus", "element");
        Add(BranchKind.Switch, row, from.Node, to.Node, BranchModels.Switch(row, from));
    }

    /// <summary>A branch that is open at one end is still charged from the other.</summary>
    private int NodeAt(string kind, ElementRow row, Bus bus) =>
        IsInService(bus) && !openEnds.Contains((kind, row.Index, bus.Index)) ? bus.Node : Nodes++;

    private void AddDead(BranchKind kind, ElementRow row) => Add(kind, row, Nodes++, Nodes++, default);

    private void Add(BranchKind kind, ElementRow row, int from, int to, (BranchEnd From, BranchEnd To) model) =>
        Branches.Add(new(kind, row.Index, row.Name, from, to) { From = model.From, To = model.To });
}
