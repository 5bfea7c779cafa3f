using System.Globalization;

namespace ClockExchange.Series;

/// <summary>A table with one row a day and one column for each interval.</summary>
/// <param name="Columns">The columns of the intervals.</param>
/// <param name="Seconds">The time of day at which each starts.</param>
/// <param name="Length">The seconds in each.</param>
internal sealed record DayRows(int[] Columns, int[] Seconds, int Length)
{
    private const int Fewest = 12;

    /// <summary>Exchanges name the repeated hour 3A and 3B.</summary>
    private static readonly char[] Repeats = ['A', 'B', 'a', 'b'];

    public static DayRows? Find(Heading heading)
    {
        var times = heading.Names
            .Select((name, column) =>
                (Found: StampText.TryParse(WithoutUnit(name), false, out var start, out var end), column, start, end))
            .Where(time => time.Found && !time.start.HasDate).ToList();
        if (times.Count >= Fewest)
        {
            int[] seconds = [.. times.Select(time => time.start.Second).Distinct().Order()];
            var length = seconds.Zip(seconds.Skip(1), (from, to) => to - from).DefaultIfEmpty().Min();
            var areEnds = !times[0].end.HasTime && (times[0].start.Second == length || seconds[^1] == Stamp.WholeDay);
            return length == 0 ? null : new(
                [.. times.Select(time => time.column)],
                [.. times.Select(time => (time.start.Second + Stamp.WholeDay - (areEnds ? length : 0)) % Stamp.WholeDay)],
                length);
        }

        var numbered = heading.Names.Select((name, column) => (Words: Words.Split(WithoutUnit(name).TrimEnd(Repeats)), column))
            .Where(name => name.Words is [.., [>= '0' and <= '9', ..] and { Length: < 4 }]
                && name.Words[..^1].All(Periods.IsNamedIn))
            .Select(name => (Number: int.Parse(name.Words[^1], CultureInfo.InvariantCulture), name.column)).ToList();
        return Periods.Length(numbered.Count) is { } each && numbered[0].Number <= 1
            && numbered.Zip(numbered.Skip(1)).All(pair => pair.Second.Number - pair.First.Number is 0 or 1)
            ? new([.. numbered.Select(name => name.column)],
                [.. numbered.Select(name => (name.Number - numbered[0].Number) * each)], each)
            : null;
    }

    /// <summary>Rewrites the table with one row for each interval.</summary>
    public SeriesFile Unfold(Heading heading, TimeColumns time, DataRows data, SeriesOptions options)
    {
        var table = heading.Table;
        var isLast = Columns[^1] == heading.Names.Length - 1;
        var rows = data.ToArray();
        var unnamed = isLast ? [] : data.Unnamed();
        var days = time.Read(rows, options.DateOrder, daysAreCut: true);
        var labels = Enumerable.Range(0, heading.Names.Length).Except(Columns)
            .Where(column =>
                !time.Holds(column) && (column < Columns[0] || !NumberText.TryParse(table[rows[0], column], out _, out _)))
            .Concat(unnamed.Select(column => column.Index))
            .ToArray();
        var blocks = data.Blocks();
        var unfolded = table.EmptyCopy();
        var starts = new List<Stamp>();
        var usual = Stamp.WholeDay / Length;
        var perHour = Stamp.Hour / Length;
        foreach (var (i, (row, day)) in rows.Zip(days.Starts).Index())
        {
            int[] cells = [.. Columns,
                .. Enumerable.Range(Columns[^1] + 1, isLast ? Math.Max(0, table.Width(row) - Columns[^1] - 1) : 0)];
            var count = 1 + Array.FindLastIndex(cells, column => !table[row, column].IsEmpty);
            if (cells.Length > Columns.Length && count != usual + perHour)
            {
                throw table.Problem(row, $"this day has {count} values, but the header has {Columns.Length} intervals.");
            }

            // An hour's values more or fewer, with no blank among them, are a day on which the clocks change.
            var isElapsed = Math.Abs(count - usual) == perHour && cells.Take(count).All(column => !table[row, column].IsEmpty);
            for (var k = 0; k < (isElapsed ? count : Columns.Length); k++)
            {
                if (isElapsed || Seconds[k] < Stamp.WholeDay || k < count)
                {
                    Array.ForEach(labels, column => unfolded.Add(table[row, column]));
                    if (blocks is not null)
                    {
                        unfolded.Add(blocks[i]);
                    }

                    unfolded.Add(table[row, cells[k]].IsEmpty ? "-" : table[row, cells[k]]);
                    unfolded.EndRow(table.Line(row));
                    starts.Add(new(day.Day, isElapsed ? k * Length : Seconds[k], IsElapsed: isElapsed));
                }
            }
        }

        var unit = Unit.Within(heading.Names[Columns[0]]);
        string[] names =
        [
            .. labels.Select(column => heading.Names.ElementAtOrDefault(column) ?? $"column {column + 1}"),
            .. blocks is null ? (string[])[] : [blocks.Name],
            unit is null ? "value" : $"value [{unit.Text}]",
        ];
        var file = SeriesFile.OfLastColumn(unfolded, names, [.. starts], [.. starts.Select(_ => Length)], days.Zone, options);
        return file with { Times = file.Times with { Doubt = days.Doubt } };
    }

    private static string WithoutUnit(string name) => name.Split('[', '(')[0].Trim();
}
