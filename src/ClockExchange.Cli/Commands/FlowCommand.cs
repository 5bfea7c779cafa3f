using System.CommandLine;
using ClockExchange.Network;
using ClockExchange.Network.Pandapower;
using ClockExchange.Reports.Networks;

namespace ClockExchange.Cli.Commands;

internal sealed class FlowCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Argument<string> file = new("FILE") { Description = "A network as pandapower's to_json writes it." };
    private readonly Option<bool> json = Flags.Json();

    public FlowCommand(Shell shell)
        : base(
            "flow",
            "Solve a feeder's power flow under the loads stored in its file.",
            "flow examples/feeder/lanes.json",
            "flow examples/feeder/lanes.json --json")
    {
        this.shell = shell;
        Add(file);
        Add(json);
    }

    protected override void Run(ParseResult line)
    {
        var feeder = PandapowerFile.Read(line.GetRequiredValue(file));
        foreach (var note in feeder.Notes)
        {
            shell.Note($"warning: {note}");
        }

        var flow = new StoredFlow(feeder);
        shell.Print(
            line.GetValue(json), stream => FlowReport.WriteJson(stream, flow), text => FlowReport.WriteSummary(text, flow));
    }
}
