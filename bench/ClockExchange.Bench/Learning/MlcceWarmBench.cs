using ClockExchange.Learning;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Instances;
using static ClockExchange.Bench.Learning.MlcceRoundsBench;

namespace ClockExchange.Bench.Learning;

internal sealed class MlcceWarmBench : IBenchmark
{
    private static readonly string[] Values = ["oppcprice", "oppdprice"];
    private static readonly string[] Volumes = ["consumption", "generation"];

    private static readonly (string Name, string[] Keys, double Mean, double Deviation)[] Moves =
    [
        ("each value by N(0, 5%)", Values, 0, 0.05),
        ("values and volumes by N(0, 5%)", [.. Values, .. Volumes], 0, 0.05),
        ("all values up by 5%", Values, 0.05, 0),
        ("each value by N(0, 30%)", Values, 0, 0.3),
    ];

    public string Name => "mlcce-warm";

    public string Description => "Rounds to 1% at 24 x 120 once preferences have moved: cold, warm, and from prices alone.";

    public void Run(string[] args)
    {
        MappingEntry[][] markets =
        [
            Instance("24_120/0"), Instance("24_120/1"),
            .. Enumerable.Range(1, 8).Select(i => InstanceGenerator.Energy(24, 120, i).ToArray()),
        ];
        var learned = Array.ConvertAll(markets, market =>
        {
            var rule = new MlcceRule();
            return rule.Save(Clear(market, rule));
        });
        foreach (var move in Moves)
        {
            Console.WriteLine($"\n{move.Name,-36}{"/0",4}{"/1",4}{"mean of 10",12}");
            Row("cold", _ => null);
            Row("networks and prices", saved => saved);
            Row("prices alone", saved => new(saved.Products, saved.Bands, saved.Prices, []));

            void Row(string name, Func<SavedLearning, SavedLearning?> start)
            {
                var rounds = markets
                    .Select((market, i) => market.Select(member => Moved(member, i, move.Keys, move.Mean, move.Deviation)))
                    .Select((market, i) => Clear(market, new MlcceRule { WarmStart = start(learned[i]) }).Rounds.Length)
                    .ToList();
                Console.WriteLine($"  {name,-34}{rounds[0],4}{rounds[1],4}{rounds.Average(),12:F1}");
            }
        }
    }

    /// <summary>A member's buying and selling values move together, so that the spread between them keeps its sign.</summary>
    private static MappingEntry Moved(MappingEntry member, int seed, string[] keys, double mean, double deviation)
    {
        return member with { Value = new Mapping(0, [.. ((Mapping)member.Value).Entries.Select(Move)]) };

        MappingEntry Move(MappingEntry field)
        {
            var random = SeededRandom.For(seed, member.Key + (Values.Contains(field.Key) ? " values" : " volumes"));
            return keys.Contains(field.Key) && field.Value is Numbers list
                ? field with { Value = new Numbers(0, [.. list.Values.Select(x => x * random.Normal(1 + mean, deviation))]) }
                : field;
        }
    }
}
