using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;

namespace ClockExchange.Studies.Backtests;

/// <summary>The same homes with no community. They know no more than they do with one, and carry states of their own.</summary>
internal sealed class UnaidedRun(CommunityFile file, int threads)
{
    private CarriedStates? plannedStates;
    private CarriedStates? realStates;

    /// <summary>Runs a day. Days must follow each other.</summary>
    public Readings[] Run(DeliveryDay day, CancellationToken cancellation)
    {
        var real = file.RealHomes(day.Date, realStates).Homes;
        var expected = real.Any(home => RealDay.NeedsPlanAlone(home.Terms)) ? file.ExpectedHomes(day.Date, plannedStates).Homes : [];
        var plans = new HouseholdPlan?[real.Length];
        var readings = new Readings[real.Length];
        Cores.For(real.Length, threads, i =>
        {
            var (name, terms) = real[i];
            plans[i] = RealDay.NeedsPlanAlone(terms) ? new Household(expected[i].Terms).PlanAlone() : null;
            readings[i] = new(name, terms, RealDay.Unaided(terms, plans[i]));
        }, cancellation);

        plannedStates = [];
        realStates = [];
        foreach (var (member, plan) in readings.Zip(plans))
        {
            plannedStates.Keep(member.Name, plan ?? member.Day);
            realStates.Keep(member.Name, member.Day);
        }

        return readings;
    }
}
