using NodaTime;

namespace ClockExchange.Series;

/// <summary>A column of dates, times or both, as a sample of its rows shows it.</summary>
internal sealed record StampColumn(int Index, string Name)
{
    /// <summary>Rows from the top show the times of day.</summary>
    private const int TopRows = 50;

    /// <summary>Rows from all over show them where many series share each stamp.</summary>
    private const int SpreadRows = 47;

    /// <summary>Not a whole number, so that the spread rows do not all fall on one time of day.</summary>
    private const double SpreadParts = 47.3;

    /// <summary>A column is given up once its other cells outnumber its stamps by more than this.</summary>
    private const int Patience = 10;

    public bool HasDate { get; private init; }

    /// <summary>Whether one cell holds both the start and the end.</summary>
    public bool IsRange { get; private init; }

    /// <summary>How many times of day it has. Midnight always counts, and so does the end of a range.</summary>
    public int TimesOfDay { get; private init; }

    public bool IsDateOnly => HasDate && TimesOfDay == 1;

    /// <summary>The end of the interval that the header says it marks.</summary>
    public StampSide? Side { get; private init; }

    public DateTimeZone? Zone { get; private init; }

    public bool HasOffset { get; private init; }

    public bool IsConstant { get; private init; }

    /// <summary>Whether the day or the month may come first.</summary>
    public bool HasOpenOrder { get; private init; }

    public static List<StampColumn> AllIn(Heading heading)
    {
        var rows = SampleRows(heading);
        return [.. Enumerable.Range(0, heading.Names.Length).Select(index => Sample(heading, rows, index)).OfType<StampColumn>()];
    }

    public static int[] SampleRows(Heading heading)
    {
        var count = heading.Table.Rows - heading.FirstRow;
        var top = Enumerable.Range(0, Math.Min(count, TopRows));
        var spread = Enumerable.Range(1, SpreadRows).Select(k => (int)((long)k * count / SpreadParts));
        return [.. top.Union(spread).Select(row => heading.FirstRow + row)];
    }

    public bool IsNamed(HashSet<string> words) => Words.Has(Name, words);

    private static StampColumn? Sample(Heading heading, int[] rows, int index)
    {
        var stamps = new List<WrittenStamp>();
        var others = 0;
        var isRange = false;
        foreach (var row in rows)
        {
            if (heading.TryStamp(row, index, out var stamp, out var until))
            {
                stamps.Add(stamp);
                isRange |= until.HasTime;
            }
            else if (++others > stamps.Count + Patience)
            {
                return null;
            }
        }

        var isMostlyStamps = stamps.Count >= others || index == heading.DateColumn;
        if (stamps.Count == 0 || !isMostlyStamps || (stamps[0].HasDate && !heading.MayHoldStamps(index)))
        {
            return null;
        }

        var name = heading.Names[index];
        var times = stamps.Select(stamp => stamp.Second).Append(0).Distinct().Count();
        return new(index, name)
        {
            HasDate = stamps[0].HasDate,
            IsRange = isRange,
            TimesOfDay = isRange ? times + 1 : times,
            Side = isRange ? StampSide.Start : SideIn(name),
            Zone = Zones.Within(name),
            HasOffset = stamps.All(stamp => stamp.Offset != Stamp.NoOffset),
            IsConstant = stamps.All(stamps[0].Equals),
            HasOpenOrder = stamps.Any(stamp => stamp.HasDate && !stamp.Date.IsPlain),
        };
    }

    private static StampSide? SideIn(string name)
    {
        // The French words mean much else, unless they open the name.
        var opening = Words.Split(name).FirstOrDefault();
        var isStart = Words.Has(name, Words.Start) || opening == "du";
        var isEnd = Words.Has(name, Words.End) || opening == "au";
        if (isStart == isEnd)
        {
            return null;
        }

        return isStart ? StampSide.Start : StampSide.End;
    }
}

/// <summary>A date and a time, from one column or two.</summary>
internal sealed record StampField(StampColumn Date, StampColumn Time)
{
    public StampSide? Side => Time.Side ?? Date.Side;

    public DateTimeZone? Zone => Time.Zone ?? Date.Zone;

    public bool IsUtc => Zone == DateTimeZone.Utc;
}
