using NodaTime;

namespace ClockExchange.Series;

/// <summary>One series in a file.</summary>
/// <param name="Name">For people, and for telling import from export: the header, or the labels of the rows.</param>
/// <param name="Options">Choose this series. Tariff registers are one series.</param>
/// <param name="Unit">Null where the file states none.</param>
public sealed record SeriesChoice(string Name, SeriesOptions Options, Unit? Unit);

/// <summary>What a file holds.</summary>
/// <param name="Series">Those that have a value.</param>
/// <param name="Interval">The usual length of an interval in the first series.</param>
/// <param name="FirstDay">The first local day that the first series covers from its start.</param>
/// <param name="LastDay">The last that it covers to its end. It is before the first if no day is whole.</param>
/// <param name="StatedZone">The zone that the file's header or offsets give, if any.</param>
public sealed record SeriesContents(
    IReadOnlyList<SeriesChoice> Series, Duration Interval, LocalDate FirstDay, LocalDate LastDay, DateTimeZone? StatedZone)
{
    internal static SeriesContents Of(SeriesFile file, SeriesOptions options)
    {
        var choices = Choices(file, options).ToList();
        if (choices.Count == 0)
        {
            throw file.Problem("no column holds a number.");
        }

        var first = choices[0].Options with { Unit = options.Unit ?? (choices[0].Unit is null ? "kWh" : null) };
        var series = SeriesBuilder.Build(file, first, null, new());
        var known = series.Intervals().Where(interval => interval.Value is not null).ToList();
        if (known.Count == 0)
        {
            throw file.Problem($"{series.Name} has no value.");
        }

        return new(
            choices,
            known.CountBy(interval => interval.End - interval.Start).MaxBy(pair => pair.Value).Key,
            (known[0].Start - Duration.Epsilon).InZone(series.Zone).Date.PlusDays(1),
            known[^1].End.InZone(series.Zone).Date.PlusDays(-1),
            file.Times.Zone ?? Zones.OfOffsets(file.Times.Starts));
    }

    private static IEnumerable<SeriesChoice> Choices(SeriesFile file, SeriesOptions options)
    {
        var columns = file.Values.Where(column => column.HasValues).GroupBy(column => Words.WithoutRegister(column.Name))
            .SelectMany(group => group.Count() > 1 && group.All(column => column.Unit?.Quantity == Quantity.Energy)
                ? [(Name: string.Join(" + ", group.Select(column => column.Name)), group.First().Unit)]
                : group.Select(column => (column.Name, column.Unit)))
            .ToList();
        foreach (var (label, where, row) in RowGroups(file))
        {
            foreach (var (name, unit) in columns)
            {
                yield return new(
                    label.Length == 0 ? name : columns.Count == 1 ? label : $"{label} {name}",
                    options with { Column = name, Where = where },
                    unit ?? StatedUnits.OfLabel(file.UnitColumn?[row] ?? "") ?? file.TitleUnit);
            }
        }
    }

    /// <summary>Splits the rows by the labels that tell apart rows with the same stamp.</summary>
    private static IEnumerable<(string Label, (string, string)[] Where, int Row)> RowGroups(SeriesFile file)
    {
        var rows = Enumerable.Range(0, file.Lines.Length).ToArray();
        var keys = new List<LabelColumn>();
        var distinct = rows.DistinctBy(row => file.Times.Starts[row]).Count();
        foreach (var label in file.Labels.Where(label => label.Texts.Count > 1).OrderByDescending(label => label.Texts.Count))
        {
            var finer = rows.DistinctBy(row => (file.Times.Starts[row], label.Ids[row], Key(row))).Count();
            if (finer > 1.05 * distinct && label.Texts.Count < rows.Length / 2 + 1)
            {
                keys.Add(label);
                distinct = finer;
            }
        }

        return rows.DistinctBy(Key).GroupBy(row => string.Join(' ', keys.Select(key => Words.WithoutRegister(key[row]))))
            .Select(group => (
                group.Count() == 1 ? Key(group.First()) : group.Key,
                group.SelectMany(row => keys.Select(key => (key.Name, key[row]))).Distinct().ToArray(),
                group.First()));

        string Key(int row) => keys.Count == 0 ? "" : string.Join(' ', keys.Select(key => key[row]));
    }
}
