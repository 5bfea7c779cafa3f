using NodaTime;

namespace ClockExchange.Series;

/// <summary>The options of a file reference, which are the flags of <c>clockx series</c>. What is left out is detected.</summary>
public sealed record SeriesOptions
{
    /// <summary>A header, an unambiguous part of one, or several joined by <c>+</c>.</summary>
    public string? Column { get; init; }

    /// <summary>The rows to keep. Conditions on one column are alternatives.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>As <see cref="Series.Unit.Parse"/> reads it.</summary>
    public string? Unit { get; init; }

    /// <summary>The zone of stamps for which the file states none. <see cref="Zones.Find"/> reads a name.</summary>
    public DateTimeZone? TimeZone { get; init; }

    /// <summary>The zone of stamps without an offset, whatever the header and <see cref="TimeZone"/> say.</summary>
    public DateTimeZone? FileZone { get; init; }

    public StampSide? Stamps { get; init; }

    public ValueKind? Values { get; init; }

    public GapFill Fill { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? Decimal { get; init; }

    public string? Sheet { get; init; }
}

/// <summary>The end of its interval that a stamp marks.</summary>
public enum StampSide { Start, End }

/// <summary>Whether a value belongs to one interval, or is a reading of a counter.</summary>
public enum ValueKind { Interval, Cumulative }

public enum GapFill { None, Zero, Previous, Linear }

public enum DateOrder { Dmy, Mdy, Ymd }

public enum DecimalMark { Point, Comma }
