using ClockExchange.Billing;
using ClockExchange.Network;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Studies.Backtests;

/// <summary>
/// The same homes with no auction. They know no more than they do with one, and carry states of their own. Their bills at their
/// own tariffs are the cost with no community, and their bills with energy shared afterwards that of plain sharing.
/// </summary>
internal sealed class UnaidedRun(CommunityFile file, BacktestSettings settings, LocalDate last)
{
    // At a negative export price a home alone curtails. One that shares may do better to feed in, so both habits are billed.
    private readonly Books curtailing = NewBooks(settings);
    private readonly Books feedingIn = NewBooks(settings);

    private CarriedStates? plannedStates;
    private CarriedStates? realStates;

    /// <summary>The bills of the homes as they behave alone.</summary>
    public Books Alone => curtailing;

    /// <summary>The bills of the habit that has been the cheaper so far.</summary>
    public Books Sharing => feedingIn.Cost < curtailing.Cost ? feedingIn : curtailing;

    /// <summary>Runs a day, and returns how it went with no community. Days must follow each other.</summary>
    public UnaidedDay Run(DeliveryDay day, CancellationToken cancellation)
    {
        var (real, _, network) = file.RealHomes(day.Date, realStates);
        var anyPlans = real.Any(home => RealDay.NeedsPlanAlone(home.Terms));
        var expected = anyPlans ? file.ExpectedHomes(day.Date, plannedStates, last).Homes : [];
        var plans = new HouseholdPlan?[real.Length];
        var readings = new Readings[real.Length];
        try
        {
            Cores.For(real.Length, settings.Threads, i =>
            {
                var (name, terms) = real[i];
                plans[i] = RealDay.NeedsPlanAlone(terms) ? new Household(expected[i].Terms).PlanAlone() : null;
                readings[i] = new(name, terms, RealDay.Unaided(terms, plans[i]));
            }, cancellation);
        }
        catch (NoScheduleException)
        {
            // Building the whole market fails likewise, and names the member and its line.
            file.Expected(day.Date, plannedStates, last);
            throw;
        }

        plannedStates = [];
        realStates = [];
        foreach (var (member, plan) in readings.Zip(plans))
        {
            plannedStates.Keep(member.Name, plan ?? member.Day);
            realStates.Keep(member.Name, member.Day);
        }

        var billed = curtailing.Bill(day, readings);
        curtailing.Add(billed);
        feedingIn.Add(Array.Exists(readings, MayCurtail) ? feedingIn.Bill(day, [.. readings.Zip(plans, FeedingIn)]) : billed);
        return new(Readings.Sum(readings, member => member.Day.Meter), network?.Read(Readings.Meters(readings)).Overview);
    }

    private static Books NewBooks(BacktestSettings settings) =>
        new(settings.Settlement == SettlementRule.Tariff ? SettlementRule.Firm : settings.Settlement, settings.Price);

    private static bool MayCurtail(Readings home) =>
        home.Terms.Devices.Any(device => device is Generator) && home.Terms.Tariff.Any(prices => prices.Export < 0);

    private static Readings FeedingIn(Readings home, HouseholdPlan? plan) =>
        MayCurtail(home) ? home with { Day = RealDay.Unaided(home.Terms, plan, feedsIn: true) } : home;
}

/// <summary>One day of an <see cref="UnaidedRun"/>.</summary>
/// <param name="Metered">The sum of the meters in each slot.</param>
/// <param name="Overview">What they do to the network, if there is one.</param>
internal sealed record UnaidedDay(double[] Metered, NetworkOverview? Overview);
