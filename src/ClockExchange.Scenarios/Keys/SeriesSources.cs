using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Keys;

/// <summary>What the series of one day need besides their keys: the scenario's files and its currency.</summary>
/// <param name="folder">Where relative paths start.</param>
/// <param name="cache">The files read so far, on any day.</param>
/// <param name="currency">The scenario's currency. Without one, the first price with a unit sets it.</param>
public sealed class SeriesSources(string folder, SeriesCache cache, string? currency)
{
    private readonly HashSet<string> refusals = [];

    public List<Warning> Warnings { get; } = [];

    /// <summary>Set where the day is read as it was known when its auction ran; null where it is read as it came.</summary>
    internal SeriesForecasts? Forecasts { get; init; }

    /// <summary>Set where the loads and generators are to add their past to it.</summary>
    internal PastMeters? PastMeters { get; init; }

    /// <summary>How many series so far had no history to be forecast from.</summary>
    internal int LackingForecasts { get; set; }

    /// <summary>The same sources, whose warnings are kept apart.</summary>
    internal SeriesSources Unheard() => new(folder, cache, currency) { Forecasts = Forecasts };

    /// <summary>The currency that a price in this unit must be in.</summary>
    public string? CurrencyFor(Unit unit) => currency ??= unit.Name.Split('/')[0] is { Length: 3 } code ? code : null;

    /// <summary>
    /// One value a slot, or null after blaming the reference. A file's fault is told once, however many use it.
    /// </summary>
    public double[]? Read(Fields reference, string[] files, SeriesOptions options, Quantity quantity, Horizon horizon)
    {
        var day = horizon.Day!;

        // Scenarios travel between systems, and both kinds of slash mean a folder in them.
        var paths = Array.ConvertAll(files, file => Path.Combine(folder, file.Replace('\\', '/')));
        try
        {
            if (horizon.IsHistory)
            {
                return cache.PastSlots(paths, options, day, quantity, Forecasts!.Traded);
            }

            var money = quantity == Quantity.Price ? currency ?? CurrencyOf(paths, options, day) ?? "not given" : null;
            var (values, warnings) = cache.Slots(paths, options, day, quantity, money);
            Warnings.AddRange(warnings.Select(text => new Warning(null, text)));
            return values;
        }
        catch (InputException error)
        {
            foreach (var problem in error.Problems.Where(refusals.Add))
            {
                reference.Reject("file", problem);
            }

            return null;
        }
    }

    private string? CurrencyOf(string[] paths, SeriesOptions options, DeliveryDay day)
    {
        try
        {
            return CurrencyFor(cache.Read(paths, options with { TimeZone = options.TimeZone ?? day.Zone }, Quantity.Price).Unit);
        }
        catch (InputException)
        {
            // Reading the prices fails in the same way, and says so in a scenario's words.
            return null;
        }
    }
}
