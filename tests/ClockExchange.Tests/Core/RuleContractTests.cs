using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Studies;
using ClockExchange.Tests.Prosumers.Homes;

namespace ClockExchange.Tests.Core;

/// <summary>What every registered rule must do on every kind of market, the odd ones included.</summary>
public sealed class RuleContractTests
{
    private static readonly Dictionary<string, Func<Scenario>> Markets = new()
    {
        ["energy"] = () => InstanceGenerator.EnergyMarket(4, 15, seed: 3),
        ["flexibility"] = () => InstanceGenerator.FlexibilityMarket(2, 6, seed: 3),
        ["labels"] = () => ScenarioFile.Load(Repository.File("examples/labels.yaml")),
        ["homes"] = () => new RandomHomes(new(5)).Community(slots: 6, members: 6),
        ["one member"] = () => InstanceGenerator.EnergyMarket(3, 1, seed: 3),
        ["only buyers"] = () => Small(new(0, 80), SlotTrader.Buyer([1, 2], [90, 30]), SlotTrader.Buyer([3, 1], [50, 100])),
        ["nobody can trade"] = () => Small(new(0, 80), SlotTrader.Buyer([0, 0], [50, 50])),
        ["a band of zero width"] = () =>
            Small(new(40, 40), SlotTrader.Buyer([1, 2], [90, 30]), SlotTrader.Seller([3, 1], [20, 60])),
        ["negative prices"] = () =>
            Small(new(-80, -10), SlotTrader.Buyer([1, 2], [-20, -30]), SlotTrader.Seller([3, 1], [-60, -70])),
    };

    public static MatrixTheoryData<string, string> Cases => new(PriceRules.All.Keys, Markets.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_books_balance_and_prices_and_awards_keep_their_limits(string rule, string market)
    {
        var scenario = Markets[market]();
        var clearing = Clear(scenario, rule, threads: 2);
        var outcome = clearing.Outcome;
        Assert.Equal(9, outcome.Rounds.Length);
        Near(outcome.ExternalCost, outcome.Awards.Sum(award => award.Payment), 1e-9);
        Near(
            [.. scenario.Products.Select((_, j) => outcome.Awards.Sum(award => award.Package[j]))],
            outcome.ExternalPackage,
            1e-9);
        Assert.All(
            outcome.Rounds,
            round => Assert.Equal(round.Prices, round.Prices.Select((price, j) => scenario.Products[j].Band.Clamp(price))));
        Assert.All(
            scenario.Members.Zip(clearing.Members),
            pair => Assert.Equal(-1, pair.First.Limits.FirstBreach(pair.Second.Award.Package.AsSpan())));
        Assert.All(outcome.Awards, award => Assert.True(award is { Fee: >= 0, Credit: >= 0 }));

        // The sum of the best utilities at the clearing prices is a Lagrange dual, which no allocation can beat.
        var dual = scenario.Members.Sum(member => member.Respond(outcome.Prices.AsSpan()).Utility);
        Assert.InRange(dual - clearing.Welfare, -1e-5, outcome.WelfareLossBound!.Value + 1e-5);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Neither_threads_nor_the_order_of_members_change_a_digit(string rule, string market)
    {
        var scenario = Markets[market]();
        var reversed = scenario with { Members = [.. scenario.Members.Reverse()] };
        Assert.Equal(Digits(Clear(scenario, rule, threads: 1)), Digits(Clear(reversed, rule, threads: 4)));
    }

    private static double[] Digits(Clearing clearing) =>
    [
        clearing.Welfare,
        .. clearing.Outcome.Rounds.SelectMany(round => round.Prices),
        .. clearing.Outcome.Awards.SelectMany(award => award.Package.Add(award.Payment)),
    ];

    private static Clearing Clear(Scenario scenario, string rule, int threads) => Clearing.Run(
        scenario,
        rule,
        new(Threads: threads),
        new() { Options = new() { MaxRounds = 9, Tolerance = 0 }, Threads = threads },
        TestContext.Current.CancellationToken);

    private static Scenario Small(PriceBand band, params IDevice[] devices) =>
        new(
            "small",
            [.. Bidder.Products(2, band.Low, band.High)],
            [.. devices.Select((device, i) => new Prosumer($"member-{i}", device))]);
}
