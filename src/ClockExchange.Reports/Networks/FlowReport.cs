using ClockExchange.Network;

namespace ClockExchange.Reports.Networks;

/// <summary>The result of <c>clockx flow</c>.</summary>
public static class FlowReport
{
    private const int MostListed = 5;

    public static void WriteJson(Stream stream, StoredFlow flow) => Json.WriteDocument(stream, json =>
    {
        json.WriteObjects("buses", flow.Feeder.Buses, bus =>
        {
            json.WriteNumber("index", bus.Index);
            json.WriteString("name", bus.Name);
            json.Write("voltage", flow.Voltage(bus));
        });
        json.WriteObjects("lines", Branches(flow, BranchKind.Line), WriteBranch);
        json.WriteObjects("transformers", Branches(flow, BranchKind.Transformer), WriteBranch);

        void WriteBranch(Branch branch)
        {
            json.WriteNumber("index", branch.Index);
            json.WriteString("name", branch.Name);
            json.Write("loading", flow.Loading(branch));
        }
    });

    public static void WriteSummary(TextWriter text, StoredFlow flow)
    {
        var buses = flow.Feeder.Buses;
        var live = buses.Where(bus => flow.Voltage(bus) is not null).OrderBy(flow.Voltage).ToList();
        var dead = live.Count < buses.Length ? $", {buses.Length - live.Count} of them dead" : "";
        text.WriteLine(
            $"{Terminal.Number(buses.Length, 0)} {(buses.Length == 1 ? "bus" : "buses")}{dead}; "
            + $"{Terminal.Count(Branches(flow, BranchKind.Line).Count(), "line")}; "
            + $"{Terminal.Count(Branches(flow, BranchKind.Transformer).Count(), "transformer")}.");
        text.WriteLine();
        Terminal.Table(text, [["Voltage", "pu"], Row("Lowest", live[0]), Row("Highest", live[^1])]);
        WriteMostLoaded(text, flow, BranchKind.Transformer, "Most loaded transformers");
        WriteMostLoaded(text, flow, BranchKind.Line, "Most loaded lines");

        string[] Row(string which, Bus bus) => [$"{which}: {bus.Label}", Terminal.Number(flow.Voltage(bus) ?? 0, 4)];
    }

    private static void WriteMostLoaded(TextWriter text, StoredFlow flow, BranchKind kind, string title)
    {
        string[][] rows =
        [
            .. Branches(flow, kind).Where(branch => flow.Loading(branch) is not null).OrderByDescending(flow.Loading)
                .Take(MostListed)
                .Select(branch => new[] { branch.Label, Terminal.Percent(flow.Loading(branch) ?? 0, 1) }),
        ];
        if (rows.Length > 0)
        {
            text.WriteLine();
            Terminal.Table(text, [[title, "Loading"], .. rows]);
        }
    }

    private static IEnumerable<Branch> Branches(StoredFlow flow, BranchKind kind) =>
        flow.Feeder.Branches.Where(branch => branch.Kind == kind);
}
