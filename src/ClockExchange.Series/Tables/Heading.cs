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

    private const int SampleColumns = 40;

    public string[] Names { get; private init; } = [];

    /// <summary>The cells above the header.</summary>
    public string[][] Titles { get; private init; } = [];

    public bool HasNumbers { get; private init; }

    /// <summary>The columns named as Unix times. They count beside written stamps too, whose zone they settle.</summary>
    private int[] UnixColumns { get; init; } = [];

    public Unit? TitleUnit =>
        Titles.SelectMany(row => row.Select((_, i) => UnitIn(row, i))).OfType<Unit>().ToList() is [var first, ..] all
        && all.All(first.Agrees) ? first : null;

    /// <summary>Only a title that speaks of the zone counts: another may give the time of the export.</summary>
    public DateTimeZone? TitleZone => Titles.Select(row => string.Join(' ', row)).Where(title => AboutZone().IsMatch(title))
        .Select(Zones.Within).FirstOrDefault(zone => zone is not null);

    public static Heading? Find(Table table) =>
        Enum.GetValues<DateStyle>().Select(style => Find(table, style)).FirstOrDefault(heading => heading?.HasNumbers == true)
        ?? Find(table, DateStyle.Text);

    /// <summary>Whether a column may hold stamps. Ids and values can look like bare ones, so their header must agree.</summary>
    public bool MayHoldStamps(int column) =>
        Style == DateStyle.Text || Words.Has(Names[column], Words.Time) || (column == 0 && Style == DateStyle.BareNumber);

    public bool TryStamp(int row, int column, out WrittenStamp start, out WrittenStamp end) =>
        StampText.TryParse(Table[row, column], Style == DateStyle.BareNumber || UnixColumns.Contains(column), out start, out end)
        || (Style == DateStyle.Serial && StampText.TrySerial(Table[row, column], Table.SerialDays, out start));

    /// <summary>The rows of data, without repeated headers, remarks and a closing total.</summary>
    public int[] DataRows(int dateColumn, bool mayBeWider = false)
    {
        var last = Table.Rows - 1;
        while (last > FirstRow && !IsStamp(last, dateColumn) && (!HasNumber(Table, last) || IsTotal(last)))
        {
            if (Table[last, dateColumn] is [>= '0' and <= '9', ..])
            {
                break;
            }

            if (HasNumber(Table, last--))
            {
                Table.Warnings.Add($"{Table.Path}:{Table.Line(last + 1)}: this closing row has no date, and is left out.");
            }
        }

        var rows = new List<int>(last + 1 - FirstRow);
        for (var row = FirstRow; row <= last; row++)
        {
            if (Table[row, dateColumn] is not [>= '0' and <= '9', ..] && !IsStamp(row, dateColumn)
                && (!HasNumber(Table, row) || Table[row, dateColumn].SequenceEqual(Names[dateColumn])))
            {
                continue;
            }

            rows.Add(Table.Width(row) <= Names.Length || mayBeWider ? row : throw Table.Problem(row,
                $"this row has {Table.Width(row)} cells, but the header has {Names.Length}. "
                + "Name every column, and quote any number or text that holds the separator."));
        }

        return [.. rows];
    }

    public InputException NoStamp(int row, int column) => Table.Problem(row,
        $"{Spelling.Quote(Table[row, column].ToString())} in {Spelling.Quote(Names[column])} is not a date or time. "
        + "Correct the row, or remove it if it is a total.");

    /// <summary>The unit in a cell of a title, unless it belongs to a figure there, such as a total or a rating.</summary>
    private static Unit? UnitIn(string[] title, int i)
    {
        var isAlone = (title[i].Length > 1 || title[i] == "W") && Unit.Parse(title[i]) is not null;
        var beside = title.ElementAtOrDefault(isAlone ? i - 1 : i + 1);
        return Figure().IsMatch(title[i]) || NumberText.TryParse(beside, out _, out _) ? null
            : isAlone ? Unit.Parse(title[i])
            : Unit.Within(title[i]);
    }

    private bool IsStamp(int row, int column) => TryStamp(row, column, out _, out _);

    /// <summary>Whether a row opens with a word and no digit, as "Total" does and "Q1 2024" does not.</summary>
    private bool IsTotal(int row) =>
        Table.Cells(row).First(cell => cell.Length > 0) is var word && char.IsLetter(word[0]) && !word.Any(char.IsDigit)
        && !Table[row, DateColumn].ContainsAnyInRange('0', '9');

    private static bool HasNumber(Table table, int row)
    {
        for (var column = 0; column < table.Width(row); column++)
        {
            if (NumberText.TryParse(NumberText.WithoutUnit(table[row, column], out _), out _, out _))
            {
                return true;
            }
        }

        return false;
    }

    private static Heading? Find(Table table, DateStyle style)
    {
        var probe = new Heading(table, 0, 0, style);

        // Titles hold dates too, but the data are the most rows with stamps in the same columns.
        var shapes = Enumerable.Range(0, Math.Min(table.Rows, SampleRows)).GroupBy(probe.Shape)
            .Where(shape => shape.Key.Date >= 0);
        if (shapes.MaxBy(shape => (shape.Sum(row => HasNumber(table, row) ? 3 : 1), shape.Last())) is not { } data)
        {
            return null;
        }

        var (first, column) = (data.FirstOrDefault(row => HasNumber(table, row), data.First()), data.Key.Date);
        var hasNumbers = HasNumber(table, first) || data.Count() > SampleRows / 2;
        while (first > 0 && (probe.IsStamp(first - 1, column) || table[first - 1, column] is [>= '0' and <= '9', ..])
            && (table.Width(first - 1) > 1 || table.Width(first) == 1 || probe.IsStamp(first - 1, column)))
        {
            first--;
        }

        first -= probe.IsUnderHeader(first - 1, column) ? 1 : 0;
        var heading = (probe with { FirstRow = first, DateColumn = column, HasNumbers = hasNumbers }).WithNames();
        return heading.MayHoldStamps(column) ? heading : null;
    }

    /// <summary>Whether a row of numbers without a date, such as a total, stands between the header and the data.</summary>
    private bool IsUnderHeader(int row, int column) =>
        row > 0 && HasNumber(Table, row) && !HasNumber(Table, row - 1) && Table.Width(row - 1) >= Table.Width(row)
        && !Table[row, column].IsEmpty && !Words.Has($"{Table[row, column]}", Words.Time)
        && Words.Has($"{Table[row - 1, column]}", Words.Time) && Shape(row - 1).Date < 0
        && Table.Cells(row).Skip(column + 1).All(cell => cell is "" || NumberText.TryParse(cell, out _, out _));

    private (int Date, long Stamps) Shape(int row)
    {
        var (date, stamps) = (-1, 0L);

        // In a wide table the stamps are among the first columns or the last.
        var width = Table.Width(row);
        for (var column = width - 1; column >= 0; column = column == width - 4 ? Math.Min(column - 1, SampleColumns) : column - 1)
        {
            if (TryStamp(row, column, out var stamp, out _))
            {
                (date, stamps) = (stamp.HasDate ? column : date, stamps | (1L << (column % 64)));
            }
        }

        return (date, Style == DateStyle.Text ? stamps : 0);
    }

    /// <summary>Whether a row only adds to the header above it, as a row of units does.</summary>
    private bool IsSecondHeader(int row, string[] cells) =>
        Table.Width(row - 1) >= cells.Length && Shape(row - 1).Date < 0 && !HasNumber(Table, row - 1)
        && (Table[row, DateColumn].IsEmpty
            ? !Table[row - 1, DateColumn].IsEmpty
            : cells.Skip(DateColumn + 1).Where(cell => cell.Length > 0).ToList() is [_, ..] rest
                && rest.Count(IsUnit) * 2 > rest.Count);

    private static bool IsUnit(string cell) =>
        cell is ['[', .., ']'] or ['(', .., ')'] || (cell.Length > 1 || cell is "W") && Unit.Parse(cell) is not null;

    private Heading WithNames()
    {
        var top = FirstRow - 1;
        while (top >= 0 && Table.Width(top) < 2)
        {
            top--;
        }

        var width = Enumerable.Range(FirstRow, Math.Min(Table.Rows - FirstRow, SampleRows)).Max(Table.Width);
        var names = top >= 0 ? Table.Cells(top) : [.. Enumerable.Repeat("", width)];
        if (top > 0 && IsSecondHeader(top, names))
        {
            var lower = names;
            names = [.. Table.Cells(--top).Select((name, i) => (name, lower.ElementAtOrDefault(i) ?? "") switch
            {
                ("", var below) => below,
                (_, "") => name,
                (_, var below) => $"{name} [{below.Trim('[', ']')}]",
            })];
        }

        var seen = new Dictionary<string, int>();
        names = Array.ConvertAll(names, name =>
            name.Length > 0 && (seen[name] = seen.GetValueOrDefault(name) + 1) is > 1 and var count ? $"{name} #{count}" : name);
        return this with
        {
            Names = [.. names.Concat(Enumerable.Repeat("", Math.Max(0, DateColumn + 1 - names.Length)))
                .Select((name, i) => name.Length > 0 ? name.ReplaceLineEndings(" ") : $"column {i + 1}")],
            UnixColumns = [.. Enumerable.Range(0, names.Length).Where(i => Words.Has(names[i], Words.UnixTime)).Take(4)],
            Titles = [.. Enumerable.Range(0, top >= 0 ? top : FirstRow).Select(Table.Cells)],
        };
    }

    [GeneratedRegex(@"[0-9] ?[kKM]?W")]
    private static partial Regex Figure();

    [GeneratedRegex(@"zone|\btz\b|fuseau|\btimes? .{0,20}\bin\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AboutZone();
}
