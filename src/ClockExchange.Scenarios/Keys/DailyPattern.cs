using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Keys;

/// <summary>Values by the time of day. They follow the wall clock, so a repeated hour has its values twice.</summary>
internal static class DailyPattern
{
    /// <summary>The mean over each slot, or null after recording a problem.</summary>
    public static double[]? Read(Fields series, string key, Horizon horizon)
    {
        if ((series[key] is Mapping ? FromTimes(series, key) : FromList(series, key)) is not [_, ..] steps || series.Failed)
        {
            return null;
        }

        var length = (int)Math.Round(60 * horizon.SlotHours);
        var starts = Array.ConvertAll(steps, step => step.From);
        return [.. Enumerable.Range(0, horizon.Slots).Select(h => Mean(horizon.Day?.ClockAt(h) ?? (h * length)))];

        double Mean(int from)
        {
            var sum = 0.0;
            for (var done = 0; done < length;)
            {
                // Before the first time of a day, the last value of the evening still holds.
                var now = (from + done) % ClockTime.Day;
                var next = Array.BinarySearch(starts, now) is var found and >= 0 ? found + 1 : ~Array.BinarySearch(starts, now);
                var minutes = Math.Min(length - done, (next < starts.Length ? starts[next] : ClockTime.Day) - now);
                sum += steps[(next + steps.Length - 1) % steps.Length].Value * ((double)minutes / length);
                done += minutes;
            }

            return sum;
        }
    }

    private static (int From, double Value)[] FromList(Fields series, string key)
    {
        if (series[key]?.Length is > 0 and var length && length is { } count && ClockTime.Day % count == 0)
        {
            return [.. series.List(key, count, Allowed.Any).Select((value, i) => (i * ClockTime.Day / count, value))];
        }

        series.Reject(key, "expected times with their values, such as {'07:00': 0.3, '22:00': 0.2}, "
            + "or a list that divides 24 hours evenly, such as one of 24 or 96 values");
        return [];
    }

    private static (int From, double Value)[] FromTimes(Fields series, string key)
    {
        var steps = new SortedDictionary<int, double>();
        var times = series.Nested(key)!;
        foreach (var text in ((Mapping)series[key]!).Entries.Select(entry => entry.Key))
        {
            if (ClockTime.Parse(text) is not { } from)
            {
                times.Reject(text, $"expected {ClockTime.Wanted}, from which the value holds");
            }
            else if (!steps.TryAdd(from % ClockTime.Day, times.Number(text, Allowed.Any)))
            {
                times.Reject(text, "this time is given twice");
            }
        }

        if (steps.Count == 0 && !times.Failed)
        {
            series.Reject(key, "expected at least one time with its value");
        }

        return [.. steps.Select(step => (step.Key, step.Value))];
    }
}
