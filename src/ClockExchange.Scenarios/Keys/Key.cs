using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Keys;

/// <summary>The form of a key's value.</summary>
internal enum Shape
{
    Text,

    /// <summary>One text, or a list of them.</summary>
    Texts,

    /// <summary>A list of some of <see cref="Key.Choices"/>.</summary>
    Words,
    Number,

    /// <summary>A number for every slot; see <see cref="SeriesValue"/>.</summary>
    Series,

    /// <summary>A number, or a list of them.</summary>
    List,

    /// <summary>Numbers by the time of day; see <see cref="DailyPattern"/>.</summary>
    Pattern,

    /// <summary>Columns of a file, each with the labels to keep.</summary>
    Labels,

    /// <summary>The keys of the one table in <see cref="Key.Tables"/>.</summary>
    Table,

    /// <summary>A list whose items each have the keys of one of <see cref="Key.Tables"/>.</summary>
    Items,
}

/// <summary>One key of a scenario file. The reader, the JSON Schema and the docs all follow this.</summary>
internal sealed record Key(string Name, Shape Shape, string Meaning)
{
    public string Unit { get; init; } = "";

    public Allowed Allowed { get; init; } = Allowed.Any;

    /// <summary>The value of a number or a series that is left out.</summary>
    public double? Default { get; init; }

    /// <summary>What leaving the key out means, where that is no fixed number.</summary>
    public string? Otherwise { get; init; }

    /// <summary>The only texts allowed, if there are any.</summary>
    public string[] Choices { get; init; } = [];

    public KeyTable[] Tables { get; init; } = [];

    public bool IsRequired => Default is null && Otherwise is null;

    public static Key Text(string name, string meaning, string? otherwise = null) =>
        new(name, Shape.Text, meaning) { Otherwise = otherwise };

    public static Key Number(string name, string unit, Allowed allowed, string meaning, double? or = null) =>
        new(name, Shape.Number, meaning) { Unit = unit, Allowed = allowed, Default = or };

    public static Key Number(string name, string unit, Allowed allowed, string meaning, string otherwise) =>
        Number(name, unit, allowed, meaning) with { Otherwise = otherwise };

    public static Key Flag(string name, string meaning, bool usual) =>
        Number(name, Units.None, Allowed.ZeroOrOne, meaning, usual ? "true" : "false");

    public static Key Series(string name, string unit, Allowed allowed, string meaning, double? or = null) =>
        Number(name, unit, allowed, meaning, or) with { Shape = Shape.Series };

    public static Key Table(string name, KeyTable table, string meaning, string? otherwise = null) =>
        new(name, Shape.Table, meaning) { Tables = [table], Otherwise = otherwise };

    /// <summary>The key by which an item of a list picks its table.</summary>
    public static Key Type(string name) => Text("type", $"`{name}`") with { Choices = [name] };
}
