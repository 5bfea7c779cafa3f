using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Keys;
using NodaTime;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The days of a run that follow the traded one.</summary>
/// <param name="traded">The traded day.</param>
/// <param name="top">The top of the scenario.</param>
/// <param name="last">The run's last day; null if that is the traded one.</param>
internal sealed class LaterDays(Horizon traded, Section top, LocalDate? last)
{
    private readonly Dictionary<int, (Horizon Horizon, TariffSeries Grid)> known = [];

    /// <summary>How many there are up to a date.</summary>
    public int CountUntil(LocalDate until) => traded.Day is { } day && last is { } end
        ? Math.Max(0, Period.DaysBetween(day.Date, LocalDate.Min(end, until)))
        : 0;

    /// <summary>The traded day with so many more, and the grid's prices over them all. Their warnings go unheard.</summary>
    public (Horizon Horizon, TariffSeries Grid) Through(int days)
    {
        if (!known.TryGetValue(days, out var found))
        {
            // Only a simulation with perfect knowledge may read the prices of days that have not been traded yet.
            var sources = traded.Sources!.Unheard();
            var knowsPrices = sources.Forecasts is null && last != ScenarioFile.NoLastDay;
            var horizon = (traded with { Sources = sources }).Extended(days, knowsPrices);
            found = (horizon, TariffSeries.Read(new Section(top.Fields.Unheard(), ScenarioKeys.Top).Table("grid"), horizon));
            known[days] = found;
        }

        return found;
    }
}
