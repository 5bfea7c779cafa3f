using ClockExchange.Prosumers;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using NodaTime;

namespace ClockExchange.Scenarios.Format;

/// <summary>Turns a parsed scenario into a market, as often and for as many days as wanted.</summary>
internal sealed class ScenarioReader(string file, Mapping root)
{
    /// <param name="date">The day to cover, in place of the scenario's <c>start</c>.</param>
    /// <exception cref="InputException">It lists all that is wrong with the file.</exception>
    public Scenario Build(LocalDate? date)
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
        var (name, currency, horizon) = (top.Text("name"), Currency(top), HorizonReader.Read(top, date));
        var others = top.Table("products");
        var layout = new ProductLayout(
            horizon, [ProductLayout.Energy, .. ScenarioKeys.Products.Names.Where(kind => others?.Has(kind) == true)]);
        PriceBand[][] bands =
            [Bands(top.Table("grid"), horizon), .. layout.Kinds.Skip(1).Select(kind => Bands(others?.Table(kind), horizon))];
        var members = Members(top, layout, problems);
        problems.ThrowIfAny();
        return new(name is [_, ..] ? name : file, layout.Products((kind, slot) => bands[kind][slot]), members)
        {
            Day = horizon.Day,
            Currency = currency,
        };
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

    /// <summary>The band of each slot, or none after recording a problem.</summary>
    private static PriceBand[] Bands(Section? band, Horizon horizon)
    {
        if (band is null)
        {
            return [];
        }

        var (high, low) = (band.Series("import", horizon), band.Series("export", horizon));
        band.Fields.RequireOrder("export", low, "import", high);
        return band.Fields.Failed ? [] : [.. low.Zip(high, (export, import) => new PriceBand(export, import))];
    }

    private static ImmutableArray<Prosumer> Members(Section top, ProductLayout layout, Problems problems)
    {
        var names = new MemberNames(problems);
        var members = ImmutableArray.CreateBuilder<Prosumer>();
        foreach (var fields in top.Fields.Items("members", "member"))
        {
            var name = fields.Text("name");
            if (name is not null)
            {
                names.Claim(name, fields.LineOf("name"), layout.Count);
            }

            if (ProsumerTypes.Read(fields, layout) is { } device && name is not null)
            {
                members.Add(new(name, device));
            }
        }

        return members.DrainToImmutable();
    }
}
