using ClockExchange.Billing;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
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
    /// <param name="market">The day and its products.</param>
    /// <param name="cancellation">Interrupts it.</param>
    public Readings[] Run(Scenario market, CancellationToken cancellation)
    {
        var day = market.Day!;
        var real = file.RealHomes(day.Date, realStates).Homes;
        var anyPlans = real.Any(home => RealDay.NeedsPlanAlone(home.Terms));
        var expected = anyPlans ? file.ExpectedHomes(day.Date, plannedStates, last).Homes : [];
        var plans = new HouseholdPlan?[real.Length];
        var readings = new Readings[real.Length];
        Cores.For(real.Length, settings.Threads, i =>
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

        var billed = curtailing.Bill(market, readings);
        curtailing.Add(billed);
        feedingIn.Add(Array.Exists(readings, MayCurtail) ? feedingIn.Bill(market, [.. readings.Zip(plans, FeedingIn)]) : billed);
        return readings;
    }

    private static Books NewBooks(BacktestSettings settings) =>
        new(settings.Settlement == SettlementRule.Tariff ? SettlementRule.Firm : settings.Settlement, settings.Price);

    private static bool MayCurtail(Readings home) =>
        home.Terms.Devices.Any(device => device is Generator) && home.Terms.Tariff.Any(prices => prices.Export < 0);

    private static Readings FeedingIn(Readings home, HouseholdPlan? plan) =>
        MayCurtail(home) ? home with { Day = RealDay.Unaided(home.Terms, plan, feedsIn: true) } : home;
}
