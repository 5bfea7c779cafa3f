using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Keys;

/// <summary>Reads a series that is written as keys: a source, with a unit, times a factor, plus a charge.</summary>
internal sealed class SeriesTable(Section series, Key key, Horizon horizon)
{
    private const string OneSource = "one of `file`, `daily` and `list`";
    private static readonly string[] Sources = ["file", "daily", "list"];

    private readonly Quantity? quantity = key.Unit switch
    {
        Units.EnergyASlot or Units.Power => Quantity.Energy,
        Units.Price => Quantity.Price,
        Units.Temperature => Quantity.Temperature,
        _ => null,
    };

    public static KeyTable Keys { get; } = new(
        "series",
        [
            new("file", Shape.Texts, "A CSV, TSV, XLSX or NEM12 file, relative to the scenario, or one for each period")
            {
                Otherwise = OneSource,
            },
            new("daily", Shape.Pattern, "Values by the time of day") { Otherwise = OneSource },
            new("weekend", Shape.Pattern, "The same for Saturdays and Sundays") { Otherwise = "`daily`" },
            new("list", Shape.List, "A number or a list, to give it a unit") { Otherwise = OneSource },
            Key.Text(
                "unit", "The unit of the source, such as `kW`, `Wh`, `EUR/MWh` or `ct/kWh`", "the file's, or else the key's"),
            Key.Number("factor", Units.None, Allowed.Any, "What the source is multiplied by", or: 1),
            Key.Series("charge", "the key's", Allowed.Any, "What is added after that", or: 0),
            Key.Number("atLeast", "the key's", Allowed.Any, "Lower results are raised to this", "none"),
            .. FileReference.Keys,
        ]);

    /// <summary>One value a slot, or null if something was wrong.</summary>
    public double[]? Read()
    {
        var values = Source();
        var factor = series.Number("factor");
        var writtenSlots = key.Unit == Units.EnergyASlot ? horizon.SlotHours / horizon.AsWritten.SlotHours : 1;
        var least = series.Number("atLeast", double.NegativeInfinity) * writtenSlots;
        var charge = series.Has("charge") ? Charge(key with { Name = "charge", Allowed = Allowed.Any }) : null;
        return values is null || series.Fields.Failed || series.Fields.IsWrong("charge")
            ? null
            : [.. values.Select((value, h) => Math.Max(least, (value * factor) + (charge?[h] ?? 0)))];
    }

    private double[]? Charge(Key charge) => horizon.IsHistory
        ? SeriesValue.Past(series.Fields, charge, horizon)
        : SeriesValue.Read(series.Fields, charge, horizon);

    private double[]? Source()
    {
        if (Array.FindAll(Sources, series.Has) is not [var source])
        {
            series.Fields.Reject("file", "a series needs exactly one of the keys 'file', 'daily' and 'list'");
            return null;
        }

        foreach (var stray in FileReference.Keys.Where(each => source != "file" && series.Has(each.Name)))
        {
            series.Fields.Reject(stray.Name, "this key goes with 'file'");
        }

        if (source != "daily" && series.Has("weekend"))
        {
            series.Fields.Reject("weekend", "this key goes with 'daily'");
        }

        var unit = ReadUnit();
        var values = source switch
        {
            "file" => FromFile(),
            "daily" => FromDaily(unit),
            _ => SeriesValue.Plain(series.Fields, key with { Name = "list", Allowed = Allowed.Any }, horizon, unit),
        };
        var seconds = (long)Math.Round(3600 * horizon.SlotHours);
        if (unit is not null && source != "file")
        {
            values = values?.Select(value => unit.Convert(value, seconds)).ToArray();
        }

        // Files and units give kWh a slot.
        var isEnergy = unit is not null || source == "file";
        return key.Unit == Units.Power && isEnergy ? values?.Select(energy => energy / horizon.SlotHours).ToArray() : values;
    }

    private Unit? ReadUnit()
    {
        if (series.Text("unit") is not { } text)
        {
            return null;
        }

        var unit = Unit.Parse(text);
        if (Objection(unit, text) is { } objection)
        {
            series.Fields.Reject("unit", objection);
        }

        return unit;
    }

    private string? Objection(Unit? unit, string text)
    {
        if (quantity is null)
        {
            return $"'{key.Name}' takes no unit";
        }

        if (unit is null || unit.Quantity != quantity || (key.Unit == Units.Power && !unit.IsPower))
        {
            return $"expected a unit such as {Examples()}, but found {Spelling.Quote(text)}";
        }

        var currency = quantity == Quantity.Price ? horizon.Sources?.CurrencyFor(unit) : null;
        return currency is not null && !unit.MayBeIn(currency)
            ? $"this is in {unit.Name}, but the scenario's currency is {currency}. Currencies are not converted"
            : null;
    }

    private string Examples() => quantity switch
    {
        Quantity.Energy when key.Unit == Units.Power => "kW or W",
        Quantity.Energy => "kWh, Wh, kW or W",
        Quantity.Price => "EUR/kWh, EUR/MWh or ct/kWh",
        _ => "°C or °F",
    };

    private double[]? FromDaily(Unit? unit)
    {
        if (key.Unit == Units.EnergyASlot && unit is not { IsPower: true } && !series.Fields.IsWrong("unit"))
        {
            series.Fields.Reject("daily", "energy by the time of day is a power; give 'unit: kW' or 'unit: W'");
        }

        var daily = Pattern("daily");
        var weekend = Pattern("weekend");
        return horizon.Day?.Date.DayOfWeek >= IsoDayOfWeek.Saturday ? weekend ?? daily : daily;

        double[]? Pattern(string name) => series.Has(name) ? DailyPattern.Read(series.Fields, name, horizon) : null;
    }

    private double[]? FromFile()
    {
        var files = series.Fields.Texts("file");
        var options = FileReference.Read(series);
        if (quantity is null || (horizon.IsKnown && horizon.Day is null))
        {
            series.Fields.Reject("file", quantity is null
                ? $"a file can give energy, power, prices per kWh and temperatures, but not '{key.Name}'"
                : "a file needs a day to read; give 'start' and 'timeZone' in place of 'slots'");
        }

        return !series.Fields.Failed
            && (files, quantity, horizon) is ({ } paths, { } wanted, { Day: not null, Sources: { } sources })
            ? sources.Read(series.Fields, paths, options, wanted, horizon)
            : null;
    }
}
