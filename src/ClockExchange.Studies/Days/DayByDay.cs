using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Studies.Days;

/// <summary>Clears one day after another. Each starts from the states and the prices that the last one ended with.</summary>
/// <param name="days">Builds each day's market.</param>
/// <param name="clear">Clears one, from these first prices if there are any.</param>
public sealed class DayByDay(ScenarioDays days, Func<Scenario, ImmutableArray<double>?, Clearing> clear)
{
    /// <summary>The clearings in order. It holds on to none but the latest.</summary>
    /// <exception cref="InputException">A day cannot be built.</exception>
    public IEnumerable<Clearing> Run(Scenario first, LocalDate? last)
    {
        if (first.Day is { } start && last is { } end && end > start.Date)
        {
            // Files that end too early are the usual fault, and should not show only after a year's work.
            days(last);
            first = days(start.Date, carried: null, last);
        }

        var clearing = clear(first, null);
        yield return clearing;
        while (clearing.Scenario.Day is { } day && day.Date < last)
        {
            var next = days(day.Next.Date, EndStates(clearing), last);
            yield return clearing = clear(next, StartPrices(clearing, next));
        }
    }

    /// <summary>Yesterday's price at the same time of day, at the same place within today's range.</summary>
    internal static ImmutableArray<double> StartPrices(Clearing yesterday, Scenario today)
    {
        var before = yesterday.Scenario.Day!;
        var now = today.Day!;
        var slots = before.Slots;
        int[] alike =
            [.. Enumerable.Range(0, now.Slots).Select(h => Math.Clamp((int)before.SlotsUntil(now.ClockAt(h)), 0, slots - 1))];
        var index = ProductIndex.Of(today.Products);
        var earlierIndex = ProductIndex.Of(yesterday.Scenario.Products);
        return [.. today.Products.Select((product, j) =>
        {
            var earlier = earlierIndex.Position(index.KindAt(j), alike[product.Slot]);
            var from = yesterday.Scenario.Products[earlier].PriceRange;
            var to = product.PriceRange;
            return from.Width > 0
                ? to.Clamp(to.Low + (to.Width * (yesterday.Outcome.Prices[earlier] - from.Low) / from.Width))
                : to.Middle;
        })];
    }

    private static CarriedStates EndStates(Clearing clearing)
    {
        var states = new CarriedStates();
        foreach (var member in clearing.Members)
        {
            if (member.Home is { } home)
            {
                states.Keep(member.Award.Name, home.Plan);
            }
        }

        return states;
    }
}
