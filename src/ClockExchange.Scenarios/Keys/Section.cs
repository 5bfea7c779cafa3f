using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Scenarios.Keys;

/// <summary>
/// Reads a mapping by its key table, which supplies defaults and limits. Like <see cref="Fields"/>, it reads on after a mistake.
/// </summary>
internal sealed class Section
{
    private readonly KeyTable table;

    public Section(Fields fields, KeyTable table)
    {
        Fields = fields;
        this.table = table;
        fields.Expect(table.Names);
    }

    public Fields Fields { get; }

    /// <summary>Whether the key is given. Text left empty is not; a number left empty is, and is then an error.</summary>
    public bool Has(string key) =>
        Fields[key] is { } node && !(node is Scalar { Text: null } && table[key].Shape is Shape.Text or Shape.Texts);

    /// <summary>The text, or null if it is wrong, left out or left empty.</summary>
    public string? Text(string key) => IsLeftOut(key) ? null : Fields.Text(key);

    /// <summary>What the text stands for, or null if it is wrong or left out.</summary>
    public T? Parse<T>(string key, string wanted, Func<string, T?> parse)
        where T : struct
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        var value = parse(text);
        if (value is null)
        {
            Fields.Reject(key, $"expected {wanted}, but found {Spelling.Quote(text)}");
        }

        return value;
    }

    public string? Choice(string key) => IsLeftOut(key) ? null : Fields.Choice(key, table[key].Choices);

    public string[]? Words(string key) => IsLeftOut(key) ? null : Fields.Choices(key, table[key].Choices);

    /// <summary>The number. Where it is left out, that is the table's default or else <paramref name="otherwise"/>.</summary>
    public double Number(string key, double otherwise = 0) =>
        IsLeftOut(key) ? table[key].Default ?? otherwise : Fields.Number(key, table[key].Allowed);

    /// <summary>The number, or null if it is left out.</summary>
    public double? Stated(string key) => Has(key) ? Number(key) : null;

    /// <summary>The value of a <see cref="Key.Flag"/>.</summary>
    public bool Flag(string key) => Number(key, table[key].Otherwise == "true" ? 1 : 0) > 0;

    /// <summary>One number, or a list of so many at most.</summary>
    public double[] Numbers(string key, int most)
    {
        if (Fields[key]?.Length is not { } length)
        {
            return [Number(key)];
        }

        if (length == 0 || length > most)
        {
            Fields.Reject(key, $"expected a number, or a list of 1 to {most} numbers");
            return [0];
        }

        return Fields.List(key, length, table[key].Allowed);
    }

    /// <summary>
    /// One number a slot. Where it is left out, that is the table's default or else <paramref name="otherwise"/>.
    /// </summary>
    public double[] Series(string key, Horizon horizon, double[]? otherwise = null) => IsLeftOut(key)
        ? otherwise ?? horizon.Always(table[key].Default ?? 0)
        : SeriesValue.Read(Fields, table[key], horizon);

    /// <summary>
    /// A series that nobody knows beforehand. Where the day is read for a bid it is a forecast from its own history, or zeros if
    /// it has none.
    /// </summary>
    public double[] Measured(string key, Horizon horizon, Rhythm rhythm)
    {
        if (horizon is not { Sources.Forecasts: { } forecasts, Day: not null } || !SeriesForecasts.IsMeasured(Fields[key]))
        {
            return Series(key, horizon);
        }

        if (horizon.DayCount > 1)
        {
            return [.. horizon.Days.SelectMany(day => Measured(key, day, rhythm))];
        }

        var forecast = forecasts.Of(Fields, table[key], horizon, rhythm);
        horizon.Sources.LackingForecasts += forecast is null ? 1 : 0;
        return forecast ?? horizon.Always(0);
    }

    /// <summary>A series on a day of history, with NaN for what is missing; null if it is wrong. Only for a bid.</summary>
    public double[]? Past(string key, Horizon horizon, DeliveryDay day) =>
        horizon.Sources!.Forecasts!.Past(Fields, table[key], horizon, day);

    public Section? Table(string key) =>
        IsLeftOut(key) || Fields.Nested(key) is not { } nested ? null : new(nested, table[key].Tables[0]);

    private bool IsLeftOut(string key) => !Has(key) && !table[key].IsRequired;
}
