using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Scenarios.Networks;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Format;

/// <summary>Turns a parsed scenario into a market, as often and for as many days as wanted.</summary>
internal sealed class ScenarioReader(string file, Mapping root, int? slotMinutes)
{
    /// <summary>In currencies worth about a euro, a usual price above this is a mistaken unit.</summary>
    private const double DearestKilowattHour = 5;

    private readonly SeriesCache files = new();
    private readonly FeederFiles feeders = new(Path.GetDirectoryName(file) ?? "");

    /// <param name="date">The day to cover, in place of the scenario's <c>start</c>.</param>
    /// <param name="carried">Where the day before left the households' devices, if there was one.</param>
    /// <param name="last">The last day of the run, if that is a later one.</param>
    /// <param name="forecasts">What to put in place of measured series, if the day is wanted as it was expected.</param>
    /// <exception cref="InputException">It lists all that is wrong with the file.</exception>
    public Scenario Build(LocalDate? date, CarriedStates? carried, LocalDate? last, SeriesForecasts? forecasts = null)
    {
        var (scenario, members, warnings) = Read(date, carried, last, forecasts, pastMeters: null);
        return scenario with { Members = members.Build(scenario.Products, warnings), Warnings = [.. warnings.Distinct()] };
    }

    /// <summary>The households of <see cref="Build"/>, before anything is solved for them.</summary>
    public HomesOfDay Homes(LocalDate date, CarriedStates? carried, LocalDate? last, SeriesForecasts? forecasts)
    {
        var (scenario, members, warnings) = Read(date, carried, last, forecasts, pastMeters: null);
        return new(members.Homes(scenario.Products), [.. warnings.Distinct()], scenario.Network);
    }

    public PastMeters MetersBefore(DeliveryDay first, SeriesForecasts forecasts)
    {
        var meters = new PastMeters(first);
        Read(first.Date, carried: null, last: null, forecasts, meters);
        return meters;
    }

    /// <summary>Reads and checks the whole file. The scenario still lacks its members and warnings.</summary>
    private (Scenario Scenario, MemberList Members, List<Warning> Warnings) Read(
        LocalDate? date, CarriedStates? carried, LocalDate? last, SeriesForecasts? forecasts, PastMeters? pastMeters)
    {
        var problems = new Problems(file);
        var fields = new Fields(root, "", problems);
        if (fields["format"] is Scalar { Text: var text } && int.TryParse(text, out var version)
            && version > ScenarioKeys.Version)
        {
            // Nothing else can be judged in a format that is not known.
            fields.Reject(
                "format", $"this file has format {version}, but this clockx reads format {ScenarioKeys.Version}. Update clockx");
            problems.ThrowIfAny();
        }

        var top = new Section(fields, ScenarioKeys.Top);
        top.Number("format");
        var name = top.Text("name");
        var currency = Currency(top);
        var sources = new SeriesSources(Path.GetDirectoryName(file) ?? "", files, currency)
        {
            Forecasts = forecasts,
            PastMeters = pastMeters,
        };
        var horizon = HorizonReader.Read(top, date, slotMinutes) with { Sources = sources };
        var others = top.Table("products");
        var layout = new ProductLayout(
            horizon, [ProductLayout.Energy, .. ScenarioKeys.Products.Names.Where(kind => others?.Has(kind) == true)]);
        var bands = layout.Kinds.Select((kind, k) => TariffSeries.Read(k == 0 ? top.Table("grid") : others?.Table(kind), horizon))
            .ToArray();
        var fee = top.Series("localFee", horizon);
        var members = new MemberList(layout, new(horizon, bands[0], carried, new(horizon, top, last)), problems)
        {
            OnNetwork = top.Has("network"),
        };
        members.Read(top, hasFee: !fields.IsWrong("localFee") && Array.Exists(fee, each => each > 0));
        var network = NetworkReader.Read(top, members.Entries, horizon, feeders);
        problems.ThrowIfAny();
        var usual = bands[0].Import.Order().ElementAt(bands[0].Import.Length / 2);
        if (usual > DearestKilowattHour && currency is "EUR" or "USD" or "GBP" or "CHF" or "AUD" or "CAD" or "NZD")
        {
            sources.Warnings.Add(new(null, Invariant($"the grid's import price is about {usual:G4} {currency} for one kWh. ")
                + "If it is in cents or per MWh, give its unit, as in {list: 30, unit: ct/kWh}"));
        }

        ImmutableArray<Product> products =
        [
            .. layout.Products((kind, slot) => bands[kind].Band(slot))
                .Select(product => product.Kind == ProductLayout.Energy ? product with { LocalFee = fee[product.Slot] } : product),
        ];
        var scenario = new Scenario(name is [_, ..] ? name : file, products, [])
        {
            Day = horizon.Day,
            Currency = currency,
            Network = network,
        };
        return (scenario, members, sources.Warnings);
    }

    private static string? Currency(Section top)
    {
        var code = top.Text("currency");
        if (code is not null && (code.Length != 3 || !code.All(char.IsAsciiLetter)))
        {
            top.Fields.Reject("currency", $"expected a three-letter code such as EUR, but found {Spelling.Quote(code)}");
        }

        return code?.ToUpperInvariant();
    }
}
