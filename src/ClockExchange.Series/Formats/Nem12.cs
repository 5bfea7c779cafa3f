using NodaTime;

namespace ClockExchange.Series;

/// <summary>
/// Australia's standard for interval meter data. A 200 record opens a channel, and each 300 record is a day of it.
/// </summary>
internal static class Nem12
{
    private static readonly string[] Names = ["NMI", "Channel (NMI suffix, register)", "Unit", "value"];

    // Some retailers leave out the 100 record.
    public static bool Is(Table table) =>
        table.Rows > 1 && ((table[0, 0] is "100" && table[0, 1] is "NEM12") || (table[0, 0] is "200" && table[1, 0] is "300"));

    public static SeriesFile Read(Table table, SeriesOptions options)
    {
        var unfolded = table.EmptyCopy();
        var starts = new List<Stamp>();
        var lengths = new List<int>();
        var qualities = new List<ReadingQuality>();
        var channel = 0;
        var length = 0;
        var dayStart = 0;
        var nulls = new List<int>();
        for (var row = 0; row < table.Rows; row++)
        {
            switch (table[row, 0])
            {
                case "200":
                    channel = row;
                    length = table.Whole(row, 8) is (1 or 5 or 10 or 15 or 30 or 60) and int minutes
                        ? 60 * minutes
                        : throw table.Problem(row, "this 200 record has no interval length, such as 5, 15 or 30.");
                    break;
                case "300":
                    var (day, count) = DayOf(table, row, length);
                    var name = ChannelOf(table, channel);
                    dayStart = starts.Count;
                    for (var k = 0; k < count; k++)
                    {
                        unfolded.Add(table[channel, 1]);
                        unfolded.Add(name);
                        unfolded.Add(table[channel, 7]);
                        unfolded.Add(table[row, 2 + count] is "N" || table[row, 2 + k].IsEmpty ? "-" : table[row, 2 + k]);
                        unfolded.EndRow(table.Line(row));
                        starts.Add(new(day, k * length));
                        lengths.Add(length);
                        qualities.Add(QualityOf(table[row, 2 + count]));
                    }

                    break;
                case "400" when table[row, 3] is not ['A', ..]:
                    var (from, to) = (table.Whole(row, 1) ?? 0, table.Whole(row, 2) ?? 0);
                    if (from < 1 || to < from || to > starts.Count - dayStart)
                    {
                        throw table.Problem(row, "this 400 record names intervals that its day does not have.");
                    }

                    var marked = Enumerable.Range(dayStart + from - 1, to - from + 1).ToList();
                    nulls.AddRange(table[row, 3] is "N" ? marked : []);
                    var quality = QualityOf(table[row, 3]);
                    marked.ForEach(interval => qualities[interval] = quality);
                    break;
                case not ("100" or "400" or "500" or "900"):
                    throw table.Problem(row, "a NEM12 record starts with 100, 200, 300, 400, 500 or 900.");
            }
        }

        // The standard keeps market time, UTC+10, all year.
        var zone = DateTimeZone.ForOffset(Offset.FromHours(10));
        var file = SeriesFile.OfLastColumn(unfolded, Names, [.. starts], [.. lengths], zone, options);
        nulls.ForEach(row => file.Values[0].Numbers[row] = double.NaN);
        file.Values[0].Quality = [.. qualities];
        return file with { RegistersTakeTurns = false };
    }

    /// <summary>A forward estimate is replaced by a reading later, and a substitute stands for one that failed.</summary>
    private static ReadingQuality QualityOf(ReadOnlySpan<char> flag) => flag switch
    {
        ['E', ..] => ReadingQuality.Provisional,
        ['S' or 'F', ..] => ReadingQuality.Substitute,
        _ => ReadingQuality.Measured,
    };

    private static (int Day, int Count) DayOf(Table table, int row, int length)
    {
        var count = length > 0
            ? Stamp.WholeDay / length
            : throw table.Problem(row, "this 300 record comes before any 200 record.");
        if (!StampText.TryParse(table[row, 1], true, out var stamp, out _) || stamp.Date.ToDay(DateOrder.Ymd) is not { } day)
        {
            throw table.Problem(row, "this 300 record has no date such as 20240131.");
        }

        return table[row, 2 + count] is [>= 'A' and <= 'Z', ..] && table[row, 1 + count] is not [>= 'A' and <= 'Z', ..]
            ? (day, count)
            : throw table.Problem(row, $"this 300 record should have {count} values and then a quality flag.");
    }

    private static string ChannelOf(Table table, int row) =>
        $"{table[row, 4]}{table[row, 4] switch { ['E', ..] => " (import)", ['B', ..] => " (export)", _ => "" }}";
}
