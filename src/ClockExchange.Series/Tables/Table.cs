using System.Globalization;

namespace ClockExchange.Series;

/// <summary>
/// The trimmed cells of a file, without its empty rows. One array holds all the text, since cells are many and short.
/// </summary>
internal sealed class Table(string path, SeriesLimits limits, int capacity = 1 << 12)
{
    private readonly List<int> cellEnds = [0];
    private readonly List<int> rowEnds = [0];
    private readonly List<int> lines = [];
    private char[] text = GC.AllocateUninitializedArray<char>(capacity);
    private int widest;

    public string Path => path;

    /// <summary>None in a workbook.</summary>
    public char Separator { get; init; }

    /// <summary>What turns a workbook's number for a date into days since 1900.</summary>
    public int SerialDays { get; init; }

    public List<string> Warnings { get; private init; } = [];

    public int Rows => lines.Count;

    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            var cell = rowEnds[row] + column;
            return cell < rowEnds[row + 1] ? text.AsSpan(cellEnds[cell], cellEnds[cell + 1] - cellEnds[cell]) : [];
        }
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width(int row) => rowEnds[row + 1] - rowEnds[row];

    public int Line(int row) => lines[row];

    public string[] Cells(int row) => [.. Enumerable.Range(0, Width(row)).Select(column => this[row, column].ToString())];

    public InputException Problem(int row, string cause) => new($"{path}:{Line(row)}: {cause}");

    public void Warn(int row, string remark) => Warnings.Add($"{path}:{Line(row)}: {remark}");

    public bool HasNumber(int row)
    {
        for (var column = 0; column < Width(row); column++)
        {
            if (NumberText.TryParse(NumberText.WithoutUnit(this[row, column], out _), out _, out _))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A cell as a whole number without a sign, if it is one.</summary>
    public int? Whole(int row, int column) =>
        int.TryParse(this[row, column], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>A table for the same file in another shape.</summary>
    public Table EmptyCopy() => new(path, limits) { Separator = Separator, SerialDays = SerialDays, Warnings = [.. Warnings] };

    public void AddRow(string?[] cells, int line)
    {
        Array.ForEach(cells, cell => Add(cell));
        EndRow(line);
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        var start = cellEnds[^1];
        var end = start + cell.Length;
        if (end > text.Length)
        {
            Array.Resize(ref text, end <= limits.Bytes
                ? (int)Math.Min(2L * end, limits.Bytes)
                : throw new InputException($"{path}: the cells hold more than the limit of {limits.Bytes >> 20} MiB of text."));
        }

        cell.CopyTo(text.AsSpan(start));
        cellEnds.Add(end);
        if (cellEnds.Count - 1 - rowEnds[^1] > limits.Columns)
        {
            throw new InputException(Invariant($"{path}: a row has more than the limit of {limits.Columns:N0} columns."));
        }
    }

    public void EndRow(int line)
    {
        while (cellEnds.Count - 1 > rowEnds[^1] && cellEnds[^1] == cellEnds[^2])
        {
            cellEnds.RemoveAt(cellEnds.Count - 1);
        }

        if (cellEnds.Count - 1 == rowEnds[^1])
        {
            return;
        }

        rowEnds.Add(cellEnds.Count - 1);
        lines.Add(line);
        widest = Math.Max(widest, Width(Rows - 1));
        if (Rows > limits.Rows || (long)Rows * widest > limits.Cells)
        {
            throw Problem(Rows - 1, Rows > limits.Rows
                ? Invariant($"the file has more than the limit of {limits.Rows:N0} rows.")
                : Invariant($"the file has more than the limit of {limits.Cells:N0} cells."));
        }
    }
}
