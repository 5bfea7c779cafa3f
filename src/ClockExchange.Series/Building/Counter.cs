namespace ClockExchange.Series;

/// <summary>Recognises the readings of a meter that counts up, and turns them into the energy between them.</summary>
internal static class Counter
{
    /// <summary>Whether the values are cumulative, or null if they only rise but show no more than that.</summary>
    public static bool? Recognise(List<IntervalValue> readings, string header, Unit unit)
    {
        var (rises, falls, last) = (0, 0, double.NaN);
        foreach (var reading in readings)
        {
            (rises, falls) = (rises + (reading.Value > last ? 1 : 0), falls + (reading.Value < last ? 1 : 0));
            last = double.IsNaN(reading.Value) ? last : reading.Value;
        }

        // A meter is reset or replaced now and then.
        if (rises == 0 || falls > rises / 20)
        {
            return false;
        }

        double[] values = [.. readings.Select(reading => reading.Value).Where(double.IsFinite)];
        double[] steps = [.. values.Zip(values.Skip(1), (from, to) => to - from).Where(step => step > 0).Order()];
        var isRamp = steps[^1] - steps[0] < 1e-6 * steps[0];
        var isHigh = IsHigh(values[0], unit);
        var isFarAboveSteps = isHigh && values[0] > (isRamp ? 200 : 50) * steps[steps.Length / 2];
        var lastsDay = readings[^1].Start - readings[0].Start >= Stamp.WholeDay - Stamp.Hour && rises >= 12;
        return (Words.Has(header, Words.Counter) && (isHigh || rises >= 2)) || isFarAboveSteps || (lastsDay && !isRamp) ? true
            : isHigh || rises >= (isRamp ? 8 : 3) ? null
            : false;
    }

    /// <summary>Whether a value is more energy than a home uses in an interval.</summary>
    public static bool IsHigh(double value, Unit unit) => unit.Convert(value, 0) >= 20;

    public static List<IntervalValue> Differences(SeriesFile file, List<IntervalValue> readings, List<string> warnings)
    {
        var steps = Lengths.Steps(file, readings);

        // A logger that reads at any time has no missing readings.
        var isRegular = steps.Select((step, i) => (readings[i + 1].Start - readings[i].Start) % step).All(rest => rest == 0);
        var intervals = new List<IntervalValue>(steps.Length);
        var (beforeFall, falls) = (double.NaN, new List<int>());
        for (var i = 0; i < steps.Length; i++)
        {
            var (from, to) = (readings[i], readings[i + 1]);

            // Decimal arithmetic gives 8350.385 - 8350.274 as 0.111.
            var energy = double.IsNaN(from.Value + to.Value) ? double.NaN : (double)((decimal)to.Value - (decimal)from.Value);
            if (energy < 0)
            {
                (beforeFall, energy) = (from.Value, double.NaN);
                falls.Add(to.Row);
            }
            else if (energy > 0)
            {
                // A reading that drops out and comes back has not counted all that energy again.
                (energy, beforeFall) = (to.Value >= beforeFall ? double.NaN : energy, double.NaN);
            }

            intervals.Add(isRegular && to.Start - from.Start > steps[i]
                ? new(from.Start, from.Start + steps[i], double.NaN, from.Row)
                : new(from.Start, to.Start, energy, to.Row));
        }

        if (falls.Count > 0)
        {
            warnings.Add(
                file.At(falls[0], $"the cumulative reading falls here ({falls.Count} in all), so the interval has no value."));
        }

        return intervals;
    }
}
