using System.Runtime.InteropServices;

namespace ClockExchange.Series;

/// <summary>Tells a table's rows of data from its remarks, totals and repeated headers.</summary>
internal sealed class DataRows
{
    /// <summary>The label that tells apart the stretches of data between remarks or repeated headers.</summary>
    public const string BlockLabel = "block";

    /// <summary>A total's label may name a month or a year. One with more digits is a stamp that could not be read.</summary>
    private const int MostDigitsInLabel = 6;

    /// <summary>A few closing rows of figures need no label. More are data that lost their stamps.</summary>
    private const int MostClosingRows = 5;

    private readonly Heading heading;
    private readonly Table table;
    private readonly int dateColumn;
    private readonly int timeColumn;
    private readonly List<int> rows;
    private readonly List<(int First, string Title)> blocks = [];

    public DataRows(Heading heading, TimeColumns time)
    {
        this.heading = heading;
        table = heading.Table;
        dateColumn = time.DateColumn;
        timeColumn = time.TimeColumn;
        rows = new(table.Rows - heading.FirstRow);
        Sort();
    }

    public int[] ToArray() => rows.Count > 0 ? [.. rows] : throw heading.NoStamp(heading.FirstRow, timeColumn);

    /// <summary>Each row's block, by its number and its title, if there are several.</summary>
    public LabelColumn? Blocks()
    {
        if (blocks.Count < 2)
        {
            return null;
        }

        var hasTitles = blocks.DistinctBy(block => block.Title).Count() > 1;
        var texts = blocks.Select((block, i) => hasTitles && block.Title != "" ? $"{i + 1} ({block.Title})" : $"{i + 1}");
        var ids = new int[rows.Count];
        for (var i = 0; i < blocks.Count; i++)
        {
            var end = i + 1 < blocks.Count ? blocks[i + 1].First : rows.Count;
            ids.AsSpan(blocks[i].First..end).Fill(i);
        }

        return new(BlockLabel, [.. texts], ids);
    }

    /// <summary>The columns past the header in which some row has a cell, such as a remark on an estimated value.</summary>
    public List<(int Index, string Name)> Unnamed()
    {
        var named = heading.Names.Length;
        var wider = rows.FindAll(row => table.Width(row) > named);
        if (wider.FindIndex(MayBeShifted) is >= 0 and var at)
        {
            throw TooWide(wider[at]);
        }

        // Where every row has a cell more before its date, the header lacks its first name and all others are off by one.
        if (wider.Count == rows.Count && dateColumn > 0)
        {
            throw TooWide(wider[0]);
        }

        if (wider.FindIndex(row => table.Cells(row)[named..].Any(IsNumber)) is >= 0 and var numbered)
        {
            table.Warn(wider[numbered], "a number in a column without a name is left out. Name the column to use it.");
        }

        var width = wider.Count > 0 ? wider.Max(table.Width) : named;
        return [.. Enumerable.Range(named, width - named).Select(column => (column, $"column {column + 1}"))];
    }

    private static bool IsNumber(string cell) => NumberText.TryParse(cell, out _, out _);

    private void Sort()
    {
        List<int> totals = [.. heading.Header.SumRows];
        var title = heading.Titles.Select(TitleIn).LastOrDefault(text => text is not null);
        var opensBlock = true;
        var sinceTotal = 0;
        for (var row = heading.FirstRow; row < table.Rows; row++)
        {
            if (!IsDated(row) && IsRemark(row))
            {
                title = TitleIn(table.Cells(row)) ?? title;
                opensBlock = true;
            }
            else if (!IsDated(row) && IsTotal(row, sinceTotal))
            {
                totals.Add(row);
                sinceTotal = rows.Count;
            }
            else
            {
                if (opensBlock)
                {
                    blocks.Add((rows.Count, title ?? ""));
                    sinceTotal = rows.Count;
                    opensBlock = false;
                    title = null;
                }

                rows.Add(row);
            }
        }

        if (totals.Count > 0)
        {
            var others = totals.Count > 1 ? $" So are {totals.Count - 1} more." : "";
            table.Warn(totals[0], $"this row has no time of its own, and is left out as a total.{others}");
        }

        static string? TitleIn(string[] cells) => cells is [var only] && only.Any(char.IsLetter) ? Spelling.Shorten(only) : null;
    }

    private bool IsDated(int row) => LooksDated(row, dateColumn) && (timeColumn == dateColumn || LooksDated(row, timeColumn));

    /// <summary>Most stamps are told by their digits alone. One that is mistyped is refused when it is read.</summary>
    private bool LooksDated(int row, int column)
    {
        var cell = table[row, column];
        if (cell is [>= '0' and <= '9', ..])
        {
            var endsInWord = cell is [.., >= 'a' and <= 'z', >= 'a' and <= 'z', >= 'a' and <= 'z'];
            return !endsInWord || heading.IsStamp(row, column) || !Totals.IsNamed(table, row);
        }

        return heading.IsStamp(row, column);
    }

    private bool IsRemark(int row) => !table.HasNumber(row) || table[row, dateColumn].SequenceEqual(heading.Names[dateColumn]);

    /// <param name="row">A row with numbers and no stamp.</param>
    /// <param name="since">The first of the rows of data that came after the last total.</param>
    private bool IsTotal(int row, int since)
    {
        var label = table[row, dateColumn].ToString();
        var isWord = label is [var first, ..] && char.IsLetter(first) && label.Count(char.IsAsciiDigit) <= MostDigitsInLabel;
        if (isWord || Totals.IsNamed(table, row))
        {
            return true;
        }

        if (!table[row, timeColumn].IsEmpty)
        {
            return false;
        }

        int[] following = [.. Enumerable.Range(row + 1, table.Rows - row - 1).TakeWhile(IsDated)];
        var closes = table.Rows - row <= MostClosingRows && following.Length == 0;
        if (closes || Totals.Sums(table, row, CollectionsMarshal.AsSpan(rows)[since..]) || Totals.Sums(table, row, following))
        {
            return true;
        }

        throw heading.NoStamp(row, timeColumn);
    }

    /// <summary>Whether a comma within a number, or a text with the separator, may have moved the row's cells.</summary>
    private bool MayBeShifted(int row)
    {
        if (table.Separator != ',')
        {
            return false;
        }

        var cells = table.Cells(row);
        var hasSplitNumber = cells.Zip(cells.Skip(1))
            .Any(pair => IsNumber(pair.First) && !pair.First.Contains('.') && IsNumber(pair.Second));
        return hasSplitNumber || cells[heading.Names.Length..].Any(IsNumber);
    }

    private InputException TooWide(int row) => table.Problem(row,
        $"this row has {table.Width(row)} cells, but the header has {heading.Names.Length}. "
        + "Name every column, and quote any number or text that holds the separator.");
}
