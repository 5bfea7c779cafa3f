using System.Text.Json;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Tests.Studies.FullInformation;

public sealed class OptimumTests : IDisposable
{
    private const string Head = "format: 1\nslots: 2\ngrid: {import: 10, export: 1}\nmembers:\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("random6_10/0")]
    [InlineData("random6_40/0")]
    [InlineData("random6_120/1")]
    [InlineData("random12_10/0")]
    [InlineData("random12_20/0")]
    [InlineData("random24_120/0")]
    public void Both_duals_agree_with_the_reference(string instance)
    {
        var scenario = ScenarioFile.Load(Repository.Instance(instance));
        foreach (var (balance, field) in new[] { (Balance.Strict, "dual"), (Balance.External, "dualWithinExternalPrices") })
        {
            var dual = LagrangeDual.Minimise(new(scenario, balance, 2), Deadline.Never);
            Assert.True(dual.IsLeast);
            Near(ReferenceTests.Reference(instance).Number(field), dual.Answers.Dual, 2e-6);
        }
    }

    [Theory]
    [InlineData("random6_10/1")]
    [InlineData("random6_40/1")]
    [InlineData("random12_10/0")]
    public void The_strict_optimum_agrees_with_the_reference(string instance)
    {
        var result = Run.Json("optimum", Repository.Instance(instance), "--balance", "strict");
        Assert.Equal("optimal", result.Text("status"));
        Assert.All(
            ReferenceTests.Reference(instance).Numbers("optimumBetween"), end => Near(end, result.Number("welfare"), 1e-5));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_joint_market_has_the_reference_prices_and_cce_approaches_them(int number)
    {
        var (file, expected) =
            (Repository.Instance($"enerflextoy2/{number}"), ReferenceTests.Reference($"enerflextoy2/{number}"));
        var result = Run.Json("optimum", file, "--balance", "strict");
        Near(expected.Number("optimum"), result.Number("welfare"), 1e-6);
        Near(expected.Number("optimum"), result.Number("dual"), 1e-6);
        Near(expected.Numbers("prices"), result.Numbers("prices"), 3e-5);
        var cleared = Run.Json("clear", file, "--rule", "cce", "--rounds", "300", "--tolerance", "0");
        Near(expected.Numbers("prices"), cleared.Numbers("prices"), 1e-3);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    public void Scip_finds_the_same_optimum(int seed, bool strict)
    {
        var (scenario, model) = (InstanceGenerator.EnergyMarket(3, 10, seed), new Model());
        var packages = scenario.Members.Select(member => member.Device.AddTo(model)).ToList();
        for (var j = 0; j < 3; j++)
        {
            var (import, export) = (model.Continuous(0, strict ? 0 : 1e4), model.Continuous(0, strict ? 0 : 1e4));
            model.Equal(Linear.Sum(packages.Select(package => package[j])), import - export);
            model.Gain(-80 * import);
        }

        var optimum = Optimum.Find(new(scenario, strict ? Balance.Strict : Balance.External, 2), Deadline.Never);
        Assert.Equal(SolveStatus.Optimal, optimum.Status);
        Near(Scip.Solve(model).Objective, optimum.Allocation!.Welfare, 1e-5);
    }

    [Theory]
    [InlineData("examples/flexibility.yaml")]
    [InlineData("examples/labels.yaml")]
    public void Every_rule_clears_the_examples_within_its_bound_of_the_optimum(string example)
    {
        var best = Run.Json("optimum", Repository.File(example));
        Assert.Equal("optimal", best.Text("status"));
        Assert.All(PriceRules.All.Keys, rule =>
        {
            var result = Run.Json("clear", Repository.File(example), "--rule", rule);
            var welfare = result.Number("welfare");
            Assert.InRange(best.Number("welfare"), welfare - 1e-4, welfare + result.Number("welfareLossBound") + 1e-4);
            Assert.InRange(result.Number("imbalanceIndex"), 0, 0.1);
        });
    }

    [Theory]
    [InlineData("external")]
    [InlineData("strict")]
    public void Households_reach_the_published_optimum(string balance)
    {
        var result = Run.Json("optimum", Repository.Shared("communities/citylearn-17/community.yaml"), "--balance", balance);
        Assert.Equal("optimal", result.Text("status"));
        Near(-70.8868, result.Number("welfare"), 1e-6);
        var packages = result.Items("members").Select(member => member.Numbers("package")).ToList();
        Assert.Equal(balance == "strict", Enumerable.Range(0, 24).All(h => Math.Abs(packages.Sum(package => package[h])) < 1e-6));
    }

    [Fact]
    public void With_no_time_households_still_do_better_than_alone()
    {
        var result = Run.Json("optimum", Repository.Shared("communities/citylearn-17/community.yaml"), "--time-limit", "0");
        Assert.InRange(result.Number("welfare"), -87.8970, -70.8867);
    }

    [Fact]
    public void A_lumpy_load_leaves_the_gap_that_is_worked_out_by_hand()
    {
        // The load takes 4 kWh at 5 each, of which 2 are free and 2 cost 8. Half of it would gain 10, and all of it gains 4.
        var result = Solve("""
            - {name: load, type: switchedLoad, power: 4, worth: [0, 5], run: 1, last: 1}
            - {name: roof, type: producer, most: [4, 2]}
            - {name: diesel, type: producer, most: [0, 9], cost: 8}
            """, "strict");
        Near([4, 4, 10, 6, 5], [.. ((string[])["welfare", "upperBound", "dual", "dualityGap"])
            .Select(name => result.Number(name)), result.Numbers("prices")[1]], 1e-6);
    }

    [Theory]
    [InlineData("- {name: a, type: consumer, least: 3, most: 4, worth: 1}\n- {name: b, type: producer, most: [9, 2.99]}", false)]
    [InlineData("- {name: a, type: switchedLoad, power: 4, worth: 1, run: 1}\n- {name: b, type: producer, most: 1}", false)]
    [InlineData("- {name: a, type: switchedLoad, power: 4, worth: 1, run: 1}\n- {name: b, type: producer, most: 3}", true)]
    public void A_market_that_cannot_balance_is_reported(string members, bool hasDual)
    {
        var result = Solve(members, "strict");
        Assert.Equal("infeasible", result.Text("status"));
        Assert.Equal(JsonValueKind.Null, result.GetProperty("welfare").ValueKind);
        Assert.Equal(hasDual, result.GetProperty("dual").ValueKind == JsonValueKind.Number);
        Assert.Contains("no allocation balances", Run.Done("optimum", folder["market.yaml"], "--balance", "strict")
            .Output, StringComparison.Ordinal);
        Assert.Equal("optimal", Solve(members, "external").Text("status"));
    }

    [Fact]
    public void With_no_time_there_is_still_an_allocation_and_a_true_bound()
    {
        var file = Repository.File("examples/market.json");
        var (hurried, best) = (Run.Json("optimum", file, "--time-limit", "0"), Run.Json("optimum", file));
        Assert.Equal(["timeLimit", "optimal"], [hurried.Text("status"), best.Text("status")]);
        Assert.InRange(best.Number("welfare"), hurried.Number("welfare"), hurried.Number("upperBound"));
        Assert.False(hurried.GetProperty("dualIsLeast").GetBoolean());
    }

    [Fact]
    public void Among_homes_that_cannot_mix_the_dual_s_search_does_no_worse_than_auto()
    {
        // A negative export price makes each lossy battery all or nothing.
        var homes = Enumerable.Range(0, 12).Select(i => Invariant($$"""
            - name: home {{i}}
              devices:
              - {type: load, profile: [{{string.Join(", ", Enumerable.Range(0, 8).Select(h => 1 + (((i * 5) + (h * 3)) % 4)))}}]}
              - {type: solar, profile: {list: [0, 0, 2, 4, 4, 2, 0, 0], factor: {{i % 3}} } }
              - {type: battery, capacity: {{2 + (i % 4)}}, power: 2}

            """));
        var path = folder.Write(
            "homes.yaml", "format: 1\nslots: 8\ngrid: {import: 0.3, export: -0.02}\nmembers:\n" + string.Concat(homes));
        var auto = Run.Json("clear", path, "--rounds", "30").Number("welfare");
        var dual = LagrangeDual.Minimise(new(ScenarioFile.Load(path), Balance.External, 2), Deadline.Never);
        Assert.True(dual.IsLeast);
        Assert.InRange(dual.Allocation!.Welfare, auto - 1e-9, dual.Answers.Dual + 1e-9);
    }

    [Fact]
    public void Neither_the_order_of_members_nor_the_threads_change_the_result()
    {
        var scenario = InstanceGenerator.EnergyMarket(4, 15, 5);
        var one = Optimum.Find(new(scenario, Balance.External, 1), Deadline.Never);
        var other =
            Optimum.Find(new(scenario with { Members = [.. scenario.Members.Reverse()] }, Balance.External, 4), Deadline.Never);
        Assert.Equal(one.Dual!.Prices, other.Dual!.Prices);
        Assert.Equal(one.Allocation!.Packages, other.Allocation!.Packages);
    }

    private JsonElement Solve(string members, string balance) =>
        Run.Json("optimum", folder.Write("market.yaml", Head + members), "--balance", balance);
}
