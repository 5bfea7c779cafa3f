using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Keys;

/// <summary>The keys of a series that say how to read its file. They are the flags of <c>clockx series</c>.</summary>
internal static class FileReference
{
    private const string Detected = "detected";

    public static Key[] Keys { get; } =
    [
        Key.Text("column", "The header, an unambiguous part of it, or several joined by ` + `", "the only one"),
        new("where", Shape.Labels, "The rows to keep, as `{COLUMN: VALUE}` or with a list of values") { Otherwise = "all rows" },
        Key.Text("timeZone", "The zone of stamps for which the file states none", "the scenario's"),
        Key.Text("fileZone", "The zone of stamps without an offset, whatever the file's header says", Detected),
        Choice<StampSide>("stamps", "The end of its interval that a stamp marks", Detected),
        Choice<ValueKind>("values", "Whether values are per interval or readings of a counter", Detected),
        Choice<GapFill>("fill", "How to fill missing values; each filling is reported", "`none`"),
        Choice<DateOrder>("dateOrder", "How to read a date such as 01/02/2026", Detected),
        Choice<DecimalMark>("decimal", "The decimal mark in a number such as 1.234", Detected),
        Key.Text("sheet", "The sheet of a workbook", Detected),
    ];

    public static SeriesOptions Read(Section series) => new()
    {
        Column = series.Text("column"),
        Where = series.Has("where") ? [.. Conditions(series.Fields)] : [],
        Unit = series.Text("unit"),
        TimeZone = Zone(series, "timeZone"),
        FileZone = Zone(series, "fileZone"),
        Stamps = Chosen<StampSide>(series, "stamps"),
        Values = Chosen<ValueKind>(series, "values"),
        Fill = Chosen<GapFill>(series, "fill") ?? GapFill.None,
        DateOrder = Chosen<DateOrder>(series, "dateOrder"),
        Decimal = Chosen<DecimalMark>(series, "decimal"),
        Sheet = series.Text("sheet"),
    };

    private static Key Choice<T>(string name, string meaning, string otherwise)
        where T : struct, Enum
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        return Key.Text(name, meaning, otherwise) with { Choices = words };
    }

    private static T? Chosen<T>(Section series, string key)
        where T : struct, Enum => series.Choice(key) is { } word ? Enum.Parse<T>(word, ignoreCase: true) : null;

    private static DateTimeZone? Zone(Section series, string key)
    {
        var name = series.Text(key);
        var zone = name is null ? null : Zones.Find(name);
        if (name is not null && zone is null)
        {
            series.Fields.Reject(key, $"expected a zone such as Europe/Vienna, UTC or +10:00, but found {Spelling.Quote(name)}");
        }

        return zone;
    }

    private static IEnumerable<(string Column, string Value)> Conditions(Fields series)
    {
        List<(string Column, string? Value)> conditions = series["where"] switch
        {
            Mapping mapping => [.. mapping.Entries.SelectMany(entry => Texts(entry.Value).Select(text => (entry.Key, text)))],
            var flags =>
                [.. Texts(flags).Select(text => text?.Split('=', 2) is [var column, var value] ? (column, value) : ("", null))],
        };
        if (conditions.Count == 0 || conditions.Exists(condition => condition.Value is null))
        {
            series.Reject("where", "expected a column and its value, such as {PriceArea: DK1}");
        }

        return conditions.Select(condition => (condition.Column, condition.Value ?? ""));
    }

    private static IEnumerable<string?> Texts(Node? node) => node switch
    {
        Sequence list => list.Items.Select(item => (item as Scalar)?.Text),
        Numbers list => list.Values.Select(number => Invariant($"{number}")),
        _ => [(node as Scalar)?.Text],
    };
}
