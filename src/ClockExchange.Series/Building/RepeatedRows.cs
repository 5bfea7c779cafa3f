using NodaTime;

namespace ClockExchange.Series;

/// <summary>Keeps one of the rows that give the same interval, or refuses them if they contradict each other.</summary>
internal sealed class RepeatedRows(SeriesFile file, DateTimeZone zone, List<string> warnings)
{
    /// <summary>Labels are listed or compared only up to this many.</summary>
    private const int SampleLabels = 100;

    private readonly Dictionary<(string Label, int Id), bool> isAlwaysBlank = [];

    /// <param name="readings">In time order.</param>
    public void Merge(List<IntervalValue> readings)
    {
        var totals = new List<int>();
        var count = 1;
        for (var i = 1; i < readings.Count; i++)
        {
            var last = readings[count - 1];
            var next = readings[i];
            if (last.Start != next.Start || last.End != next.End)
            {
                readings[count++] = next;
            }
            else if (double.IsNaN(last.Value) != double.IsNaN(next.Value))
            {
                var (blank, valued) = double.IsNaN(last.Value) ? (last, next) : (next, last);
                readings[count - 1] = IsRepeat(blank, valued, readings) ? valued : throw Conflict(last, next);
            }
            else if (!last.Value.Equals(next.Value))
            {
                var (small, large) = last.Value < next.Value ? (last, next) : (next, last);
                readings[count - 1] = IsDayTotal(large, small, readings, i + 1) ? small : throw Conflict(last, next);
                totals.Add(large.Row);
            }
        }

        readings.RemoveRange(count, readings.Count - count);
        Lengths.WarnOfTotals(file, totals, warnings);
    }

    /// <summary>Whether one of two rows at midnight is the sum of the other and the rest of its day.</summary>
    private bool IsDayTotal(IntervalValue total, IntervalValue first, List<IntervalValue> readings, int rest)
    {
        var stamp = file.Times.Starts[total.Row];
        if (stamp.Second != 0)
        {
            return false;
        }

        var day = readings.Skip(rest).TakeWhile(reading => file.Times.Starts[reading.Row].Day == stamp.Day).ToList();
        return day.Count > 1
            && Totals.IsSum(total.Value, first.Value + day.Select(each => each.Value).Where(double.IsFinite).Sum());
    }

    /// <summary>A blank row repeats another, unless its label is that of another series, which has values elsewhere.</summary>
    private bool IsRepeat(IntervalValue blank, IntervalValue valued, List<IntervalValue> readings) =>
        Separating(blank, valued)
            .All(label => QualityMarks.IsColumn(label) || IsAlwaysBlank(label, label.Ids[blank.Row], readings));

    private bool IsAlwaysBlank(LabelColumn label, int id, List<IntervalValue> readings)
    {
        if (!isAlwaysBlank.TryGetValue((label.Name, id), out var isBlank))
        {
            isBlank = isAlwaysBlank.Count < SampleLabels && Vocabulary.RoleIn(label.Texts[id]) is null
                && readings.TrueForAll(reading => label.Ids[reading.Row] != id || double.IsNaN(reading.Value));
            isAlwaysBlank[(label.Name, id)] = isBlank;
        }

        return isBlank;
    }

    private IEnumerable<LabelColumn> Separating(IntervalValue one, IntervalValue other) =>
        file.Labels.Where(label => label.Ids[one.Row] != label.Ids[other.Row]);

    /// <summary>A label, or what it shares with the other tariff registers.</summary>
    private static string Example(LabelColumn label, int row)
    {
        var shared = Words.WithoutRegister(label[row]);
        var isShared = shared != "" && label.Texts.Take(SampleLabels).Count(text => Words.WithoutRegister(text) == shared) > 1;
        return isShared ? shared : label[row];
    }

    private static string Show(double value) => double.IsNaN(value) ? "a blank" : Invariant($"{value}");

    private InputException Conflict(IntervalValue one, IntervalValue other)
    {
        var label = Separating(one, other).OrderBy(QualityMarks.IsColumn).ThenBy(label => label == file.UnitColumn)
            .FirstOrDefault();
        var fix = "Remove the wrong one. If the clocks go back then, give --time-zone with the file's zone.";
        if (label is not null)
        {
            var row = label[one.Row] == "" ? other.Row : one.Row;
            var kind = label.Name == DataRows.BlockLabel ? "They are in different blocks, as of a second table. " : "";
            fix = $"{kind}Choose rows as in --where \"{label.Name}={Example(label, row)}\". "
                + $"That column holds {Words.List(label.Texts)}.";
        }

        var time = Zones.Show(Instant.FromUnixTimeSeconds(one.Start), zone);
        return file.Problem(one.Row, other.Row, $"give two values for {time}: {Show(one.Value)} and {Show(other.Value)}. {fix}");
    }
}
