namespace ClockExchange.Series;

/// <summary>Allows for the ways in which publishers write a stamp that is not quite the time they mean.</summary>
internal static class StampHabits
{
    private static readonly HashSet<string> ZoneWords = Words.Set("tz zone timezone zeitzone offset");

    public static RowTimes Allow(RowTimes times, LabelColumn[] labels)
    {
        if (times.Ends is null)
        {
            RoundToMinutes(times.Starts);
            CloseDays(times.Starts);
        }

        return WithOffsets(times, labels);
    }

    /// <summary>Rounds the stamps of a logger that is a few seconds early or late, and an end written as 23:59.</summary>
    private static void RoundToMinutes(Stamp[] stamps)
    {
        if (Math.Abs(stamps[^1].Local - stamps[0].Local) < 120L * stamps.Length)
        {
            return;
        }

        for (var row = 0; row < stamps.Length; row++)
        {
            var second = (stamps[row].Second + 30) / 60 * 60;
            var isLastEnd = second == Stamp.WholeDay - 60 && stamps[row > 0 ? row - 1 : ^1].Second % 300 == 0;
            stamps[row] = stamps[row] with { Second = isLastEnd ? Stamp.WholeDay : second };
        }
    }

    /// <summary>Reads 00:00 as 24:00 where it always follows the last hour of its own date, in ordered rows.</summary>
    private static void CloseDays(Stamp[] stamps)
    {
        var closing = new List<int>();
        for (var row = 0; row < stamps.Length; row++)
        {
            var (stamp, before) = (stamps[row], stamps[Math.Max(row - 1, 0)]);
            if (stamp.Second == 0 && row > 0 && before.Day == stamp.Day && before.Second is 0 or >= 23 * Stamp.Hour)
            {
                closing.Add(row);
            }
            else if (stamp.Second == 0 || stamp.Local < before.Local - Stamp.Hour)
            {
                return;
            }
        }

        closing.ForEach(row => stamps[row] = stamps[row] with { Second = Stamp.WholeDay });
    }

    /// <summary>Applies a column that gives each row's zone, such as CEST or +02:00.</summary>
    private static RowTimes WithOffsets(RowTimes times, LabelColumn[] labels)
    {
        var label = labels.FirstOrDefault(label =>
            Words.Has(label.Name, ZoneWords) && label.Texts.Count <= 4 && label.Texts.All(text => Zones.Find(text) is not null));
        if (label is null || times.Starts[0].HasOffset)
        {
            return times;
        }

        if (label.Texts is [var only])
        {
            return times with { Zone = times.Zone ?? Zones.Find(only) };
        }

        var offsets = label.Texts.ConvertAll(text => Zones.Abbreviation(text) ?? (Zones.Find(text)!.MaxOffset.Seconds / 60));
        var starts = times.Starts.Select((stamp, row) => stamp with { Offset = (short)offsets[label.Ids[row]] });
        return times with { Starts = [.. starts] };
    }
}
