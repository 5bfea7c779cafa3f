using ClockExchange.Studies.Backtests;

namespace ClockExchange.Bench.Backtests;

/// <summary>What members gain under firm by false bids, against the same days with all honest.</summary>
internal sealed class FalseBidsBenchmark : IBenchmark
{
    /// <summary>A member whose meter never moves. It is in every run.</summary>
    private const string Empty = "empty";

    /// <summary>The seed alone moves a bill, so a lie is held against the mean of this many honest runs.</summary>
    private const int Seeds = 4;

    /// <summary>In each community, a home with solar and a battery, and one with neither battery nor car.</summary>
    private static readonly Dictionary<string, (Case Case, string Flexible, string Plain)> Communities = new()
    {
        ["citylearn"] = (Case.Citylearn, "home-1", "home-10"),
        ["village"] = (Case.Village, "home-5", "home-1"),
    };

    public string Name => "false-bids";

    public string Description =>
        "The gain from false bids under firm, in 20 rounds. Give citylearn or village, and 'pairs' for only the lies of two.";

    public void Run(string[] args)
    {
        var chosen = Communities.Where(each => args.Contains(each.Key) || !args.Any(Communities.ContainsKey));
        var fewestLiars = args.Contains("pairs") ? 2 : 1;
        foreach (var (name, (plain, first, second)) in chosen)
        {
            var community = plain with { Change = WithEmptyMember };
            Backtest[][] honest = [.. Enumerable.Range(0, Seeds).Select(seed => community.Run(Case.TwentyRounds with { Seed = seed }))];
            var honestTotal = honest.Average(runs => runs.Sum(run => run.Costs.Auction));
            var meanBill = honestTotal / (honest[0][0].Members.Length - 1);
            Console.WriteLine($"{name}: the mean bill is {meanBill:N2}");
            void Row(string lie, string[] members, Backtest[] runs)
            {
                double Cost(Backtest[] some) =>
                    some.SelectMany(run => run.Members).Where(member => members.Contains(member.Name)).Sum(member => member.Cost);
                var gain = honest.Average(Cost) - Cost(runs);
                var harm = runs.Sum(run => run.Costs.Auction) - honestTotal;
                var who = string.Join(" and ", members);
                Console.WriteLine($"  {who,-20}{lie,-26}gains{gain,8:N2}{gain / meanBill,8:P1}   all pay{harm,8:N2} more");
            }

            foreach (var (seed, runs) in honest.Index())
            {
                Row($"honest, seed {seed}", [first], runs);
            }

            foreach (var (lie, strategies) in Lies(first, second).Where(each => each.Strategies.Count >= fewestLiars))
            {
                Row(lie, [.. strategies.Keys], community.Run(Case.TwentyRounds with { Strategies = strategies }));
            }
        }
    }

    private static string WithEmptyMember(string scenario) =>
        $"{scenario}  - {{name: {Empty}, devices: [{{type: load, profile: 0}}]}}\n";

    private static IEnumerable<(string Lie, Dictionary<string, BiddingStrategy> Strategies)> Lies(string flexible, string plain)
    {
        foreach (var member in (string[])[flexible, plain])
        {
            yield return ("half its volumes", new() { [member] = Distorting.Scaled(0.5) });
            yield return ("twice its volumes", new() { [member] = Distorting.Scaled(2) });
            yield return ("2 kW more", new() { [member] = Distorting.Plus(2) });
            yield return ("2 kW less", new() { [member] = Distorting.Plus(-2) });
            yield return ("3 hours late", new() { [member] = Distorting.Later(3) });
            yield return ("absent", new() { [member] = new Absent() });
            yield return ("a false plan alone", new() { [member] = new FalsePlanAlone() });
        }

        yield return ("buys 10 kW", new() { [Empty] = Distorting.Plus(10) });
        yield return ("sells 10 kW", new() { [Empty] = Distorting.Plus(-10) });
        yield return ("buy and sell 100 kW", new() { [flexible] = Distorting.Plus(100), [plain] = Distorting.Plus(-100) });
        yield return ("sell and buy 100 kW", new() { [flexible] = Distorting.Plus(-100), [plain] = Distorting.Plus(100) });
        yield return ("buy and sell 100 kW", new() { [Empty] = Distorting.Plus(100), [plain] = Distorting.Plus(-100) });
        yield return ("sell and buy 100 kW", new() { [Empty] = Distorting.Plus(-100), [plain] = Distorting.Plus(100) });
    }
}
