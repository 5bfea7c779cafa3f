using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>How the dates of a table are written.</summary>
internal enum DateStyle { Text, BareNumber, Serial }

/// <summary>The top of a table: its titles, its header, and where the data start.</summary>
internal sealed partial record Heading(Table Table, int FirstRow, int DateColumn, DateStyle Style)
{
    /// <summary>The data must start within this many rows.</summary>
    public const int SampleRows = 200;

    /// <summary>In a wide table the stamps are among the first columns or the last.</summary>
    private const int FirstColumns = 40;
    private const int LastColumns = 4;

    /// <summary>A dated row with a number counts as this many without, which may be titles.</summary>
    private const int NumberWeight = 3;

    public Header Header { get; private init; } = Header.None;

    public string[] Names => Header.Names;

    public string[][] Titles => Header.Titles;

    public bool HasNumbers { get; private init; }

    /// <summary>The columns named as Unix times. They count beside written stamps too, whose zone they settle.</summary>
    private int[] UnixColumns { get; init; } = [];

    public Unit? TitleUnit
    {
        get
        {
            var units = Titles.SelectMany(row => row.Select((_, i) => UnitIn(row, i))).OfType<Unit>().ToList();
            return units is [var first, ..] && units.All(first.Agrees) ? first : null;
        }
    }

    /// <summary>Only a title that speaks of the zone counts: another may give the time of the export.</summary>
    public DateTimeZone? TitleZone => Titles.Select(row => string.Join(' ', row)).Where(title => AboutZone().IsMatch(title))
        .Select(Zones.Within).FirstOrDefault(zone => zone is not null);

    public static Heading? Find(Table table) =>
        Enum.GetValues<DateStyle>().Select(style => Find(table, style)).FirstOrDefault(heading => heading is { HasNumbers: true })
        ?? Find(table, DateStyle.Text);

    /// <summary>Whether a column may hold stamps. Ids and values can look like bare ones, so their header must agree.</summary>
    public bool MayHoldStamps(int column) =>
        Style == DateStyle.Text || Words.Has(Names[column], Words.Time) || (column == 0 && Style == DateStyle.BareNumber);

    public bool TryStamp(int row, int column, out WrittenStamp start, out WrittenStamp end) =>
        StampText.TryParse(Table[row, column], Style == DateStyle.BareNumber || UnixColumns.Contains(column), out start, out end)
        || (Style == DateStyle.Serial && StampText.TrySerial(Table[row, column], Table.SerialDays, out start));

    public bool IsStamp(int row, int column) => TryStamp(row, column, out _, out _);

    public bool HasDate(int row) => Shape(row).Date >= 0;

    public InputException NoStamp(int row, int column) => Table.Problem(row,
        $"{Spelling.Quote(Table[row, column].ToString())} in {Spelling.Quote(Names[column])} is not a date or time. "
        + "Correct the row, or remove it if it is a total.");

    /// <summary>The unit in a cell of a title, unless it belongs to a figure there, such as a total or a rating.</summary>
    private static Unit? UnitIn(string[] title, int i)
    {
        var alone = Unit.Alone(title[i]);
        var beside = title.ElementAtOrDefault(alone is null ? i + 1 : i - 1);
        var isOfFigure = Figure().IsMatch(title[i]) || NumberText.TryParse(beside, out _, out _);
        return isOfFigure ? null : alone ?? Unit.Within(title[i]);
    }

    private static Heading? Find(Table table, DateStyle style)
    {
        var probe = new Heading(table, 0, 0, style);

        // Titles hold dates too, but the data are the most rows with stamps in the same columns.
        var data = Enumerable.Range(0, Math.Min(table.Rows, SampleRows)).GroupBy(probe.Shape)
            .Where(shape => shape.Key.Date >= 0)
            .MaxBy(shape => (shape.Sum(row => table.HasNumber(row) ? NumberWeight : 1), shape.Last()));
        if (data is null)
        {
            return null;
        }

        var column = data.Key.Date;
        var first = data.FirstOrDefault(table.HasNumber, data.First());
        var hasNumbers = table.HasNumber(first) || data.Count() > SampleRows / 2;
        while (first > 0 && probe.IsDataAbove(first, column))
        {
            first--;
        }

        var heading = probe with { FirstRow = first, DateColumn = column, HasNumbers = hasNumbers };
        var header = Header.Of(heading);
        var unix = Enumerable.Range(0, header.Names.Length).Where(i => Words.Has(header.Names[i], Words.UnixTime));
        heading = heading with { Header = header, UnixColumns = [.. unix.Take(LastColumns)] };
        return heading.MayHoldStamps(column) ? heading : null;
    }

    /// <summary>A mistyped stamp still starts with a digit, and its row must be refused and not taken for a title.</summary>
    private bool IsDataAbove(int row, int column)
    {
        var isAsWide = Table.Width(row - 1) > 1 || Table.Width(row) == 1;
        return IsStamp(row - 1, column) || (isAsWide && Table[row - 1, column] is [>= '0' and <= '9', ..]);
    }

    /// <summary>The first column with a date, and one bit for each column with a stamp.</summary>
    private (int Date, long Stamps) Shape(int row)
    {
        var date = -1;
        var stamps = 0L;
        var width = Table.Width(row);
        for (var column = 0; column < width; column++)
        {
            if (column > FirstColumns)
            {
                column = Math.Max(column, width - LastColumns);
            }

            if (TryStamp(row, column, out var stamp, out _))
            {
                date = date < 0 && stamp.HasDate ? column : date;
                stamps |= 1L << (column % 64);
            }
        }

        return (date, Style == DateStyle.Text ? stamps : 0);
    }

    [GeneratedRegex(@"[0-9] ?[kKM]?W")]
    private static partial Regex Figure();

    [GeneratedRegex(@"zone|\btz\b|fuseau|\btimes? .{0,20}\bin\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AboutZone();
}
