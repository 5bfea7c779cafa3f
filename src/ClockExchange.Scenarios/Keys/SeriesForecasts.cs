using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using NodaTime;

namespace ClockExchange.Scenarios.Keys;

/// <summary>
/// Forecasts a scenario's measured series from their own past. It keeps the past days that are still of use, so that each is read
/// once. Calls must not overlap.
/// </summary>
internal sealed class SeriesForecasts
{
    private readonly Dictionary<Node, History> histories = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<DeliveryDay, Forecaster> forecasters = [];

    /// <summary>The day whose auction the forecasts are for.</summary>
    public LocalDate Traded { get; private set; }

    /// <summary>Whether a series comes from a file. One that the scenario spells out is known beforehand.</summary>
    public static bool IsMeasured(Node? series) =>
        series is Mapping keys && (keys["file"] is not null || IsMeasured(keys["charge"]));

    public void TurnTo(LocalDate traded)
    {
        if (traded == Traded)
        {
            return;
        }

        Traded = traded;
        forecasters.Clear();
        foreach (var history in histories.Values)
        {
            history.Forecasts.Clear();
            history.Days.Remove(traded.PlusDays(-Forecaster.Lag - Forecaster.Reach));
        }
    }

    /// <summary>One value a slot, which must not be changed; or null if the series has no history, or is wrong.</summary>
    public double[]? Of(Fields fields, Key key, Horizon horizon, Rhythm rhythm)
    {
        var day = horizon.Day!;
        var history = HistoryOf(fields[key.Name]!);
        if (history.Forecasts.TryGetValue(day.Date, out var known))
        {
            return known;
        }

        if (!forecasters.TryGetValue(day, out var forecaster))
        {
            forecasters[day] = forecaster = new(day, Traded);
        }

        var forecast = forecaster.Mean(past => Past(fields, key, horizon, past), rhythm);
        return fields.IsWrong(key.Name) ? null : history.Forecasts[day.Date] = forecast;
    }

    /// <summary>The series on a day of history, with NaN for what is missing; or null if it is wrong.</summary>
    public double[]? Past(Fields fields, Key key, Horizon horizon, DeliveryDay day)
    {
        if (fields[key.Name] is not { } series || fields.IsWrong(key.Name))
        {
            return null;
        }

        var days = HistoryOf(series).Days;
        if (!days.TryGetValue(day.Date, out var values))
        {
            values = SeriesValue.Past(fields, key, horizon with { Slots = day.Slots, Day = day, IsHistory = true });
        }

        return values is null ? null : days[day.Date] = values;
    }

    private History HistoryOf(Node series) =>
        histories.TryGetValue(series, out var history) ? history : histories[series] = new();

    private sealed class History
    {
        public Dictionary<LocalDate, double[]> Days { get; } = [];

        public Dictionary<LocalDate, double[]?> Forecasts { get; } = [];
    }
}
