using ClockExchange.Billing;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Bench.Backtests;

/// <summary>What measured homes pay under forecasts, beside the rivals that need no auction.</summary>
internal sealed class DeliveryBenchmark : IBenchmark
{
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["citylearn"] = Case.Citylearn,
        ["between"] = Case.Citylearn with { Starts = Array.ConvertAll(Case.Citylearn.Starts, start => start.PlusWeeks(4)) },
        ["village"] = Case.Village,
        ["sun"] = Case.Village.WithTheSunKnown(),
    };

    public string Name => "delivery";

    public string Description =>
        $"Backtests in 20 rounds. Give some of {string.Join(", ", Cases.Keys)}, and 'quick' for only the hedged runs.";

    public void Run(string[] args)
    {
        foreach (var (name, each) in Cases.Where(each => args.Contains(each.Key) || !args.Any(Cases.ContainsKey)))
        {
            var isQuick = args.Contains("quick");
            var runs = each.Run(Case.TwentyRounds with { WithHindsight = !isQuick });
            var alone = runs.Sum(run => run.Costs.Alone);
            var hindsight = runs.Sum(run => run.Costs.Hindsight ?? double.NaN);
            void Row(string way, double cost, string remark = "") =>
                Console.WriteLine($"{name,-10}{way,-20}{cost,10:N1}{(alone - cost) / (alone - hindsight),7:P0}  {remark}");
            void Auction(string way, Backtest[] some) => Row(
                way,
                some.Sum(run => run.Costs.Auction),
                $"beats sharing in {some.Count(run => run.Costs.Auction < run.Costs.Sharing)} of {some.Length} runs; "
                    + $"{some.Sum(run => run.Members.Count(member => member.Cost > member.CostAlone))} of "
                    + $"{some.Sum(run => run.Members.Length)} bills are above no community");

            Row("no community", alone);
            Row("plain sharing", runs.Sum(run => run.Costs.Sharing));
            Auction("firm, hedged", runs);
            if (!isQuick)
            {
                Auction("firm, no hedge", each.Run(Case.TwentyRounds with { Hedges = false }));
                Auction("tariff", each.Run(Case.TwentyRounds with { Settlement = SettlementRule.Tariff }));
                Row("hindsight", hindsight);
            }
        }
    }
}
