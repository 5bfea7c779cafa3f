using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Series;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoHomesBenchmark : IBenchmark
{
    /// <summary>Some of these homes take seconds to answer, so the baseline is left out.</summary>
    private const string Mixed = "mixed street";

    public string Name => "auto-homes";

    public string Description =>
        "The share of the possible saving that 20 rounds win on homes; an argument picks markets by prefix.";

    public void Run(string[] args)
    {
        var (citylearn, portugal) = (Community("citylearn-17", 364), Community("portugal-250", 1));
        (string Name, IEnumerable<Scenario> Days)[] markets =
        [
            ("citylearn-17", citylearn),
            ("citylearn-17, fee 0.03", citylearn.Select(day => WithFee(day, 0.03))),
            ("portugal-250", portugal),
            ("portugal-250, fee 0.03", portugal.Select(day => WithFee(day, 0.03))),
            ("example street", Days("examples/street/street.yaml", 7)),
            .. Enumerable.Range(1, 5).Select(seed => ($"{Mixed} {seed}", (IEnumerable<Scenario>)[new MixedStreet(seed).Draw()])),
        ];
        foreach (var (name, days) in markets.Where(each =>
            each.Name.StartsWith(args.FirstOrDefault(""), StringComparison.Ordinal)))
        {
            Report(name, days, withCce: !name.StartsWith(Mixed, StringComparison.Ordinal));
        }
    }

    private static IEnumerable<Scenario> Community(string name, int days) =>
        Days(Measure.Shared($"communities/{name}/community.yaml"), days);

    private static IEnumerable<Scenario> Days(string file, int count)
    {
        var days = ScenarioFile.Open(file);
        var first = days(null).Day!.Date;
        return Enumerable.Range(0, count).Select(number => days(first.PlusDays(number)));
    }

    private static Scenario WithFee(Scenario day, double fee)
    {
        ImmutableArray<Product> products = [.. day.Products.Select(product => product with { LocalFee = fee })];
        return day with
        {
            Products = products,
            Members = [.. day.Members.Select(member =>
                new Prosumers.Prosumer(
                    member.Name, new Household(((Household)member.Device).Terms with { Products = products })))],
        };
    }

    private static void Report(string name, IEnumerable<Scenario> days, bool withCce)
    {
        var shares = new List<(DeliveryDay Day, double Auto, double? Cce, int WorseOff)>();
        foreach (var day in days)
        {
            var auto = Clear(day, "auto", 20);

            // No allocation beats the dual at any prices, so a share is never overstated.
            var problem = new WelfareProblem(day, Balance.External, Environment.ProcessorCount);
            var possible = Math.Min(
                LagrangeDual.Minimise(problem, new Deadline(60)).Answers.Dual,
                problem.Ask([.. auto.Outcome.Prices], default).Dual);
            var alone = auto.Members.Sum(member => member.UtilityAlone);
            double Share(Clearing clearing) => possible - alone > 1e-6 ? (clearing.Welfare - alone) / (possible - alone) : 1;
            shares.Add((day.Day!, Share(auto), withCce ? Share(Clear(day, "cce", 40)) : null, auto.WithNegativeUtility.Count()));
        }

        var worst = shares.MinBy(share => share.Auto);
        Console.WriteLine(
            $"{name}: auto wins {shares.Average(share => share.Auto):P2} on average " +
            $"and {worst.Auto:P2} on {worst.Day.Date:uuuu-MM-dd}, " +
            $"with {shares.Sum(share => share.WorseOff)} worse off" +
            (withCce ? $"; cce's median day wins {Measure.Median(shares.Select(share => share.Cce ?? 0)):P0}" : ""));
    }

    private static Clearing Clear(Scenario day, string rule, int rounds) =>
        Clearing.Run(day, rule, new(), new() { Options = new() { MaxRounds = rounds } });
}
