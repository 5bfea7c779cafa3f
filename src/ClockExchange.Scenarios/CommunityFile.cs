using ClockExchange.Network;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios;

/// <summary>A household and its name.</summary>
public sealed record NamedHome(string Name, HouseholdTerms Terms);

/// <summary>The households of one day in the order of the file, and what was filled in or capped to read them.</summary>
public sealed record HomesOfDay(ImmutableArray<NamedHome> Homes, ImmutableArray<Warning> Warnings, NetworkTerms? Network);

/// <summary>
/// A scenario read in two ways: each day as it came, and as it was expected when its auction ran. Any thread may read real days,
/// but only one at a time expected days. Every method throws an <see cref="InputException"/> if the file is wrong.
/// </summary>
public sealed class CommunityFile
{
    private readonly ScenarioReader reader;
    private readonly SeriesForecasts forecasts = new();

    private CommunityFile(string path, ScenarioReader reader)
    {
        Path = path;
        this.reader = reader;
    }

    public string Path { get; }

    /// <summary>Opens a scenario, or returns null for a market in the authors' format.</summary>
    public static CommunityFile? Open(string path, int? slotMinutes = null) =>
        ScenarioFile.Parse(path, slotMinutes).Reader is { } reader ? new(path, reader) : null;

    /// <summary>The same scenario and files with forecasts of its own, so that another thread can read expected days.</summary>
    public CommunityFile ForAnotherThread() => new(Path, reader);

    /// <inheritdoc cref="ScenarioDays"/>
    public Scenario Real(LocalDate? date, CarriedStates? carried = null, LocalDate? last = null) =>
        reader.Build(date, carried, last);

    /// <summary>The market with forecasts in place of all that is measured.</summary>
    public Scenario Expected(LocalDate date, CarriedStates? carried = null, LocalDate? last = null) =>
        reader.Build(date, carried, last, For(date));

    /// <summary>The households of <see cref="Real"/>, without the cost of solving them.</summary>
    public HomesOfDay RealHomes(LocalDate date, CarriedStates? carried) => reader.Homes(date, carried, last: null, forecasts: null);

    /// <summary>The households of <see cref="Expected"/>, without the cost of solving them.</summary>
    public HomesOfDay ExpectedHomes(LocalDate date, CarriedStates? carried, LocalDate? last = null) =>
        reader.Homes(date, carried, last, For(date));

    /// <summary>What the meters showed on the days before this one.</summary>
    public PastMeters MetersBefore(DeliveryDay first) => reader.MetersBefore(first, For(first.Date));

    private SeriesForecasts For(LocalDate traded)
    {
        forecasts.TurnTo(traded);
        return forecasts;
    }
}
