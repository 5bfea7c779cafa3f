using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Studies;

/// <summary>An auction's outcome together with what only a simulation knows: its worth to the members.</summary>
/// <param name="Scenario">The market.</param>
/// <param name="Rule">The name of the price rule.</param>
/// <param name="Outcome">What the market decided.</param>
/// <param name="Members">One result for each member, in the order of the scenario.</param>
public sealed record Clearing(Scenario Scenario, string Rule, Outcome Outcome, ImmutableArray<MemberResult> Members)
{
    /// <summary>The order in which to add members up, so that the order of the file cannot reach even the last digit.</summary>
    public IEnumerable<MemberResult> ByName => Members.OrderBy(member => member.Award.Name, StringComparer.Ordinal);

    /// <summary>The members' values, less the external cost.</summary>
    public double Welfare => ByName.Sum(member => member.Value) - Outcome.ExternalCost;

    /// <summary>Those who would have done better without the market.</summary>
    public IEnumerable<MemberResult> WithNegativeUtility => Members.Where(member => member.IsWorseOff);

    /// <summary>What it does to the scenario's network, if there is one.</summary>
    public NetworkResult? Network => field ??= Scenario.Network is { } terms ? new(this, terms) : null;

    public static Clearing Run(
        Scenario scenario, string rule, RuleSettings settings, Simulator simulator, CancellationToken cancellation = default) =>
        Evaluate(
            scenario,
            rule,
            simulator.RunOn(scenario.Network, scenario.Products, scenario.Members, PriceRules.All[rule](settings), cancellation));

    public static Clearing Evaluate(Scenario scenario, string rule, Outcome outcome)
    {
        var awards = outcome.Awards.ToDictionary(award => award.Name);
        var members = new MemberResult[scenario.Members.Length];
        Cores.For(members.Length, Environment.ProcessorCount, i =>
        {
            var award = awards[scenario.Members[i].Name];
            var device = scenario.Members[i].Device;
            members[i] = device is Household home
                ? home.ResultOf(award)
                : new(award, device.Value(award.Package.AsSpan()));
        }, CancellationToken.None);

        return new(scenario, rule, outcome, [.. members]);
    }
}
