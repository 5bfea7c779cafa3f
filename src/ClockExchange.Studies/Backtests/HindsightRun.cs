using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Studies.Days;
using NodaTime;

namespace ClockExchange.Studies.Backtests;

/// <summary>The auctions of <c>clockx clear</c>, in which every member knows its day, billed from the meters.</summary>
internal static class HindsightRun
{
    /// <summary>What the members pay on each day.</summary>
    public static double[] Costs(
        CommunityFile file, Scenario first, LocalDate last, BacktestSettings settings, Action dayDone,
        CancellationToken cancellation)
    {
        var books = new Books(settings.Settlement);
        var days = new DayByDay(file.Real, (scenario, prices) => Clearing.Evaluate(
            scenario, settings.Rule, settings.Clear(scenario.Network, scenario.Products, scenario.Members, prices, cancellation)));
        var costs = new List<double>();
        foreach (var clearing in days.Run(first, last))
        {
            Readings[] readings =
            [
                .. clearing.Scenario.Members.Zip(clearing.Members, (member, result) =>
                    new Readings(member.Name, ((Household)member.Device).Terms, result.Home!.Plan, result.Award)),
            ];
            costs.Add(books.Bill(clearing.Scenario.Day!, readings, clearing.Outcome).Sum.Total);
            dayDone();
        }

        return [.. costs];
    }
}
