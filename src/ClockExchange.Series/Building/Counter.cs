using System.Runtime.InteropServices;

namespace ClockExchange.Series;

/// <summary>How sure it is that a column holds the readings of a counter.</summary>
internal enum CounterEvidence { None, Some, Enough }

/// <summary>Recognises the readings of a meter that counts up, and turns them into the energy between them.</summary>
internal static class Counter
{
    /// <summary>More kWh than a home uses in an interval.</summary>
    private const double HighEnergy = 20;

    /// <summary>A meter is reset or replaced now and then, so it may fall once for this many rises.</summary>
    public const int RisesForAFall = 20;

    /// <summary>A reading stands this many steps above 0. An even ramp may be a test pattern, and needs more.</summary>
    private const int StepsAboveZero = 50;
    private const int RampStepsAboveZero = 200;

    /// <summary>The energy of intervals hardly ever rises this often with no fall.</summary>
    private const int RisesInADay = 12;
    private const int SuspectRises = 3;
    private const int SuspectRampRises = 8;

    /// <summary>Steps that differ by less than this share are equal.</summary>
    private const double Even = 1e-6;

    public static bool IsNamed(string header) => Words.Has(header, Words.Counter);

    public static bool IsHigh(double value, Unit unit) => unit.Convert(value, 0) >= HighEnergy;

    public static CounterEvidence Recognise(List<IntervalValue> readings, string header, Unit unit)
    {
        var (rises, falls) = Moves(readings, mostFalls: readings.Count / RisesForAFall);
        if (rises == 0 || falls > rises / RisesForAFall)
        {
            return CounterEvidence.None;
        }

        double[] values = [.. readings.Skip(Placeholders(readings)).Select(reading => reading.Value).Where(double.IsFinite)];
        var steps = Rises(values);
        if (steps.Length == 0)
        {
            return CounterEvidence.None;
        }

        var isRamp = steps[^1] - steps[0] < Even * steps[0];
        var isHigh = IsHigh(values[0], unit);
        var isFarAboveSteps = isHigh && values[0] > (isRamp ? RampStepsAboveZero : StepsAboveZero) * steps[steps.Length / 2];
        var lastsDay = readings[^1].Start - readings[0].Start >= Stamp.WholeDay - Stamp.Hour && rises >= RisesInADay;
        if ((IsNamed(header) && (isHigh || rises >= 2)) || isFarAboveSteps || (lastsDay && !isRamp))
        {
            return CounterEvidence.Enough;
        }

        return isHigh || rises >= (isRamp ? SuspectRampRises : SuspectRises) ? CounterEvidence.Some : CounterEvidence.None;
    }

    /// <summary>How often a value is above the last that is known, and how often below, until it has fallen too often.</summary>
    public static (int Rises, int Falls) Moves(List<IntervalValue> readings, int mostFalls)
    {
        var rises = 0;
        var falls = 0;
        var last = double.NaN;
        foreach (ref readonly var reading in CollectionsMarshal.AsSpan(readings))
        {
            if (falls > mostFalls)
            {
                break;
            }

            rises += reading.Value > last ? 1 : 0;
            falls += reading.Value < last ? 1 : 0;
            last = double.IsNaN(reading.Value) ? last : reading.Value;
        }

        return (rises, falls);
    }

    public static List<IntervalValue> Differences(SeriesFile file, List<IntervalValue> readings, List<string> warnings)
    {
        var placeholders = Placeholders(readings);
        if (placeholders > 0)
        {
            warnings.Add(file.At(readings[placeholders].Row, Invariant($"the cumulative reading jumps from 0 to ")
                + Invariant(
                    $"{readings[placeholders].Value} here, so the 0 is taken for a placeholder and its interval has no value.")));
        }

        var steps = Lengths.Steps(file, readings);

        // A logger that reads at any time has no missing readings.
        var isRegular = steps.Select((step, i) => (readings[i + 1].Start - readings[i].Start) % step).All(rest => rest == 0);
        var intervals = new List<IntervalValue>(steps.Length);
        var falls = new List<int>();
        var beforeFall = double.NaN;
        for (var i = 0; i < steps.Length; i++)
        {
            var from = readings[i];
            var to = readings[i + 1];
            var energy = i < placeholders ? double.NaN : Difference(from.Value, to.Value);
            if (energy < 0)
            {
                falls.Add(to.Row);
                beforeFall = from.Value;
                energy = double.NaN;
            }
            else if (energy > 0)
            {
                // A reading that drops out and comes back has not counted all that energy again.
                energy = to.Value >= beforeFall ? double.NaN : energy;
                beforeFall = double.NaN;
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

    /// <summary>Decimal arithmetic gives 8350.385 - 8350.274 as 0.111.</summary>
    private static double Difference(double from, double to) =>
        double.IsNaN(from + to) ? double.NaN : (double)((decimal)to - (decimal)from);

    /// <summary>
    /// The number of rows that open the file with 0, if the first true reading then stands far above all steps.
    /// </summary>
    private static int Placeholders(List<IntervalValue> readings)
    {
        var first = readings.FindIndex(reading => reading.Value > 0);
        if (first <= 0 || readings.FindIndex(0, first, reading => reading.Value == 0) < 0)
        {
            return 0;
        }

        var steps = Rises([.. readings.Skip(first).Select(reading => reading.Value).Where(double.IsFinite)]);
        var isJump = steps.Length > 0 && readings[first].Value > Math.Max(StepsAboveZero * steps[steps.Length / 2], steps[^1]);
        return isJump ? first : 0;
    }

    /// <summary>The steps up between neighbours, from the smallest.</summary>
    private static double[] Rises(double[] values) =>
        [.. values.Zip(values.Skip(1), (from, to) => to - from).Where(step => step > 0).Order()];
}
