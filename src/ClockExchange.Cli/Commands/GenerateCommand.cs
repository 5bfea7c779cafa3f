using System.CommandLine;
using ClockExchange.Reports;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Series;

namespace ClockExchange.Cli.Commands;

internal sealed class GenerateCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Option<double?> members = Flags.Number(
        "--members", "N", "The number of prosumers. [default: 120, or 6 with flexibility]",
        Allowed.Counting(InputLimits.Members));

    private readonly Option<double?> slots = Flags.Number(
        "--slots", "M", "The number of time slots. [default: 24, or 2 with flexibility]", Allowed.Counting(InputLimits.Slots));

    private readonly Option<string?> market = Flags.Choice(
        "--market", "Energy alone, or energy and flexibility jointly. [default: energy]",
        [ProductLayout.Energy, ProductLayout.Flexibility]);

    private readonly Option<long> seed = Flags.Seed();
    private readonly Option<string?> file =
        Flags.Path("--out", "FILE", "Write the market to this file. [default: standard output]");

    public GenerateCommand(Shell shell)
        : base(
            "generate",
            "Draw a market from the paper's distributions, in its authors' format.",
            "generate --members 120 --slots 24 --seed 1 --out market.json",
            "generate --market flexibility --out joint.json")
    {
        this.shell = shell;
        AddAll(market, members, slots, seed, file);
    }

    protected override void Run(ParseResult line)
    {
        var joint = line.GetValue(market) == ProductLayout.Flexibility;
        var memberCount = (int?)line.GetValue(members) ?? (joint ? 6 : 120);
        var slotCount = (int?)line.GetValue(slots) ?? (joint ? 2 : 24);

        Func<int, int, long, IEnumerable<MappingEntry>> draw = joint ? InstanceGenerator.Flexibility : InstanceGenerator.Energy;

        // A market that no command could read is of no use.
        var limit = (long)memberCount * slotCount * (joint ? 2 : 1) > InputLimits.Volumes
            ? $"{InputLimits.Volumes} members times products"
            : InstanceWriter.Size(count => draw(slotCount, count, 0), memberCount) > InputLimits.InstanceBytes
                ? $"{InputLimits.InstanceBytes >> 20} MiB for a market file"
                : null;
        if (limit is not null)
        {
            throw new InputException($"--members {memberCount} with --slots {slotCount} would pass the limit of {limit}.");
        }

        var prosumers = draw(slotCount, memberCount, line.GetValue(seed)).Select(prosumer =>
        {
            shell.Cancellation.ThrowIfCancellationRequested();
            return prosumer;
        });
        if (line.GetValue(file) is not { } path)
        {
            shell.Print(text => InstanceWriter.Write(text, prosumers));
            return;
        }

        OutputFile.CheckFolder(Path.GetDirectoryName(path) ?? "");
        OutputFile.WriteAll([new(path, Write)], shell.Cancellation);
        shell.Note($"Wrote {Terminal.Count(memberCount, "prosumer")} with {Terminal.Count(slotCount, "slot")} to {path}");

        void Write(Stream stream)
        {
            using var text = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
            InstanceWriter.Write(text, prosumers);
        }
    }
}
