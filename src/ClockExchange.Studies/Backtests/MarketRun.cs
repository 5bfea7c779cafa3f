using ClockExchange.Network;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Studies.Backtests;

/// <summary>The community with its exchange: each day it bids from forecasts, and then runs the real day.</summary>
internal sealed class MarketRun(
    CommunityFile file, BacktestSettings settings, DeliveryDay first, LocalDate last, bool withinNetwork = false)
{
    /// <summary>More members than this without a history get one warning together.</summary>
    private const int MostNamed = 3;

    private readonly PastErrors? errors = settings.Hedges ? new(file.MetersBefore(first)) : null;

    private readonly PastFlows? flows = withinNetwork && settings.KeepsMargin ? new(file, first) : null;

    // An auction runs before the day in progress has ended, so bids start from where that day was planned to end.
    private CarriedStates? plannedStates;
    private CarriedStates? realStates;

    public BacktestTimes Times { get; } = new();

    /// <summary>Runs a day. Days must follow each other.</summary>
    public DeliveredDay Run(DeliveryDay day, CancellationToken cancellation)
    {
        var started = BacktestTimes.Now;
        var expected = file.Expected(day.Date, plannedStates, last);
        Times.Expecting += BacktestTimes.Now - started;
        var outcome = Clear(expected, cancellation);
        var awards = (outcome?.Awards ?? []).ToDictionary(award => award.Name);
        var scheduled = Schedule(expected, outcome, awards, cancellation);

        var real = file.RealHomes(day.Date, realStates);
        var plans = new HouseholdPlan[real.Homes.Length];
        var readings = new Readings[real.Homes.Length];
        Cores.For(readings.Length, settings.Threads, i =>
        {
            var (name, terms) = real.Homes[i];
            plans[i] = scheduled[i] ?? ((Household)expected.Members[i].Device).PlanAlone();
            var lived = scheduled[i] is null ? RealDay.Unaided(terms, plans[i]) : RealDay.Follow(terms, plans[i]);
            readings[i] = new(name, terms, lived, awards.GetValueOrDefault(name));
        }, cancellation);

        plannedStates = [];
        realStates = [];
        foreach (var (member, plan) in readings.Zip(plans))
        {
            plannedStates.Keep(member.Name, plan);
            realStates.Keep(member.Name, member.Day);
        }

        errors?.Add(day, readings, hadAuction: outcome is not null);
        var state = real.Network?.Read(Readings.Meters(readings));
        if (flows is not null && outcome is not null)
        {
            var planned = readings.Zip(plans).ToDictionary(each => each.First.Name, each => each.Second.Meter);
            flows.Add(day, expected.Network!.Read(planned), state!);
        }

        return new(expected, outcome, readings, [.. real.Warnings.Union(expected.Warnings), .. Silent(expected)])
        {
            Overview = state?.Overview,
        };
    }

    private static IEnumerable<Warning> Silent(Scenario expected)
    {
        var lacking = expected.Members.Where(member => ((Household)member.Device).Terms.LacksForecast).ToList();
        if (lacking.Count == expected.Members.Length)
        {
            return [new(null, "no member had a history to forecast from, so energy was shared without an auction")];
        }

        return lacking.Count > MostNamed
            ? [new(null, $"there was no history to forecast from for {lacking.Count} members, so they only shared")]
            : lacking.Select(member =>
                new Warning(member.Name, "had no history to forecast from, so it bid nothing and only shared"));
    }

    private BiddingStrategy StrategyOf(string member) => settings.Strategies.GetValueOrDefault(member, BiddingStrategy.Honest);

    /// <summary>How each member means to run its devices, or null if as with no community.</summary>
    private HouseholdPlan?[] Schedule(
        Scenario expected, Outcome? outcome, Dictionary<string, Award> awards, CancellationToken cancellation)
    {
        var started = BacktestTimes.Now;
        var plans = new HouseholdPlan?[expected.Members.Length];
        Cores.For(plans.Length, settings.Threads, i =>
        {
            var member = expected.Members[i];
            plans[i] = StrategyOf(member.Name).Plan((Household)member.Device, awards.GetValueOrDefault(member.Name), outcome);
        }, cancellation);
        Times.Scheduling += BacktestTimes.Now - started;
        return plans;
    }

    /// <summary>The day's limits with their margins. Those who do not bid load the network as they are expected to.</summary>
    private NetworkTerms NetworkFor(Scenario expected, List<IBidder> bidders)
    {
        var absent = expected.Members.ExceptBy(bidders.Select(bidder => bidder.Name), member => member.Name)
            .ToDictionary(member => member.Name, member => ((Household)member.Device).PlanAlone().Meter);
        var network = expected.Network!;
        return (flows?.WithMargins(expected.Day!, network) ?? network).Beside(absent);
    }

    /// <returns>Null if nobody bids.</returns>
    private Outcome? Clear(Scenario expected, CancellationToken cancellation)
    {
        List<IBidder> bidders =
        [
            .. expected.Members.Select(member => StrategyOf(member.Name).Bid(member, (Household)member.Device)).OfType<IBidder>(),
        ];
        if (bidders.Count == 0)
        {
            return null;
        }

        if (errors?.HedgeFor(expected.Day!, expected.Products) is { } hedge)
        {
            bidders.Add(hedge);
        }

        var network = withinNetwork ? NetworkFor(expected, bidders) : null;
        var started = BacktestTimes.Now;
        var outcome = settings.Clear(network, expected.Products, bidders, startPrices: null, cancellation);
        Times.Rounds += BacktestTimes.Now - started;
        return outcome;
    }
}

/// <summary>One day of a <see cref="MarketRun"/>.</summary>
/// <param name="Expected">The market as its members expected it.</param>
/// <param name="Outcome">Its auction, or null if nobody bid.</param>
/// <param name="Readings">How each member's day went, in the order of the file.</param>
/// <param name="Warnings">What the user should know about it.</param>
internal sealed record DeliveredDay(Scenario Expected, Outcome? Outcome, Readings[] Readings, Warning[] Warnings)
{
    /// <summary>What the readings do to the network, if there is one.</summary>
    public NetworkOverview? Overview { get; init; }
}
