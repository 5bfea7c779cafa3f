using ClockExchange.Learning;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Series;

namespace ClockExchange.Bench.Learning;

internal sealed class MlcceRoundsBench : IBenchmark
{
    private const int Drawn = 20;

    private static readonly (string Name, Func<double?, double?, IPriceRule> Make)[] Rules =
    [
        ("MLCCE", (step, start) => new MlcceRule { Step = step, StartPrice = start }),
        ("always the lower bound", (step, start) => Fixed(0, step, start)),
        ("always the middle", (step, start) => Fixed(0.5, step, start)),
        ("always the upper bound", (step, start) => Fixed(1, step, start)),
    ];

    public string Name => "mlcce-rounds";

    public string Description => "Rounds that MLCCE needs, against CCE and against fixed steps within the same bounds.";

    public static MappingEntry[] Instance(string name)
    {
        var path = Measure.Shared($"paper/instances/random{name}.json");
        return [.. new JsonEntries(path, InputFile.ReadText(path, InputLimits.InstanceBytes)).Read()];
    }

    public static Outcome Clear(IEnumerable<MappingEntry> market, IPriceRule rule, int rounds = 40, double tolerance = 0.01)
    {
        var scenario = InstanceReader.Read("market", market);
        var simulator = new Simulator { Options = new() { MaxRounds = rounds, Tolerance = tolerance } };
        return simulator.Run(scenario.Products, scenario.Members, rule);
    }

    public void Run(string[] args)
    {
        Table("Rounds to 1%, 24 x 120", 24, 120, cceStep: 0.15, Rounds);
        Table("Rounds to 1%, 24 x 120, B = 0.05", 24, 120, cceStep: 0.05, Rounds, step: 0.05);
        Table("Rounds to 1%, 24 x 80, B = 0.5 from 16", 24, 80, cceStep: 0.5, Rounds, step: 0.5, start: 16);
        Table("Best index by round 15, 6 x 40, %", 6, 40, cceStep: 0.5, BestPercent);

        static double Rounds(IEnumerable<MappingEntry> market, IPriceRule rule) => Clear(market, rule).Rounds.Length;

        static double BestPercent(IEnumerable<MappingEntry> market, IPriceRule rule) => 100 * Clear(market, rule, 15, 0).ImbalanceIndex;
    }

    private static MlcceRule Fixed(double share, double? step, double? start) => new()
    {
        Step = step,
        StartPrice = start,
        ChooseStep = (_, _, shortest, longest, _) => shortest + (share * (longest - shortest)),
    };

    private static void Table(
        string title,
        int slots,
        int members,
        double? cceStep,
        Func<IEnumerable<MappingEntry>, IPriceRule, double> score,
        double? step = null,
        double? start = null)
    {
        Console.WriteLine($"\n{title,-44}{"/0",8}{"/1",8}{$"{Drawn} drawn",10}");
        foreach (var (name, make) in Rules.Append(("CCE", (_, _) => new CceRule { Step = cceStep, StartPrice = start })))
        {
            var authors = Array.ConvertAll([0, 1], i => score(Instance($"{slots}_{members}/{i}"), make(step, start)));
            var drawn = Enumerable.Range(1, Drawn)
                .Average(i => score(InstanceGenerator.Energy(slots, members, i), make(step, start)));
            Console.WriteLine($"  {name,-42}{authors[0],8:0.##}{authors[1],8:0.##}{drawn,10:F2}");
        }
    }
}
