using System.Runtime.InteropServices;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>One column in one group of rows, with its unit.</summary>
internal sealed record Register(ValueColumn Column, int[] Rows, Unit Unit);

/// <summary>Turns a register's rows into intervals, in kWh, a price per kWh or °C.</summary>
/// <param name="file">Has the rows.</param>
/// <param name="options">What the user settled.</param>
/// <param name="clock">The zone of stamps without an offset.</param>
/// <param name="isClockKnown">Whether that zone was given or stated, and is not just being tried.</param>
internal sealed class RegisterReader(SeriesFile file, SeriesOptions options, DateTimeZone clock, bool isClockKnown)
{
    public List<string> Warnings { get; } = [.. file.Warnings];

    public List<string> Remarks { get; } = [];

    /// <summary>Whether any register was a counter.</summary>
    public bool HasCounter { get; private set; }

    public List<IntervalValue> Read(Register register)
    {
        var (column, rows, unit) = register;
        if (column.Problem is { } problem && Array.Exists(rows, row => double.IsInfinity(column.Numbers[row])))
        {
            throw problem.StartsWith(file.Path, StringComparison.Ordinal) ? new InputException(problem) : file.Problem(problem);
        }

        var hasEnds = file.Times.Ends is not null;
        var stated = hasEnds ? StampSide.Start : options.Stamps ?? file.Times.Side;
        var (side, doubt) = stated is { } known ? (known, null) : StampSides.Detect(file, rows, clock, unit.Quantity);
        var placed = Place(register, side);
        if (stated is null && side == StampSide.Start && unit.Quantity == Quantity.Energy
            && new Neighbours(file, column, unit, placed.Readings).CounterShowingEnds() is { } counter)
        {
            (side, doubt) = StampSides.ByCounter(file, rows, counter);
            placed = Place(register, side);
        }

        var readings = placed.Readings;
        Warnings.AddRange(placed.Warnings);
        if (hasEnds)
        {
            Lengths.Check(file, readings, Warnings);
        }

        if (IsCumulative(register, readings))
        {
            HasCounter = true;
            Remarks.Add("The values are cumulative readings; each interval has the difference between two.");
            readings = Counter.Differences(file, readings.ConvertAll(reading => reading with { Start = reading.End }), Warnings);
        }
        else if (!hasEnds)
        {
            Remarks.Add($"Stamps mark the {(side == StampSide.End ? "end" : "start")} of their interval.");
            Warnings.AddRange(doubt is null ? [] : [doubt]);
            Lengths.FromSpacing(file, readings, side, clock);
        }

        if (column.Quality is not null || unit.NeedsConverting)
        {
            Convert(readings, unit, column.Quality);
        }

        return readings;
    }

    private static void Convert(List<IntervalValue> readings, Unit unit, ReadingQuality[]? quality)
    {
        foreach (ref var reading in CollectionsMarshal.AsSpan(readings))
        {
            reading = reading with
            {
                Value = unit.Convert(reading.Value, reading.Length),
                Quality = quality is null ? ReadingQuality.Measured : quality[reading.Row],
            };
        }
    }

    /// <summary>An end stamp at a clock change may show the old clock or the new, so both are tried.</summary>
    private Placement Place(Register register, StampSide side)
    {
        // Portals fill a meter's skipped hour, but prices with that hour are on another clock.
        var dropsSkipped = isClockKnown && register.Unit.Quantity == Quantity.Energy;
        if (side == StampSide.Start)
        {
            return PlaceWith(lag: 0);
        }

        Placement? plain = null;
        InputException? problem = null;
        try
        {
            plain = PlaceWith(lag: 0);
        }
        catch (InputException error)
        {
            problem = error;
        }

        try
        {
            var lagging = plain is { Dropped: 0 } ? plain : PlaceWith(lag: 1);
            return plain is not null && plain.Dropped < lagging.Dropped ? plain : lagging;
        }
        catch (InputException)
        {
            return plain ?? throw problem!;
        }

        Placement PlaceWith(int lag) =>
            new Timeline(file, clock, dropsSkipped, lag).Place(register.Rows, register.Column.Numbers);
    }

    private bool IsCumulative(Register register, List<IntervalValue> readings)
    {
        var (column, _, unit) = register;
        if (unit is not { Quantity: Quantity.Energy, IsPower: false })
        {
            return options.Values == ValueKind.Cumulative
                ? throw file.Problem($"only energy can be cumulative, but {Spelling.Quote(column.Name)} is in {unit.Text}.")
                : false;
        }

        if (options.Values is not null || column.Meter is not null)
        {
            return options.Values == ValueKind.Cumulative;
        }

        var level = readings.Find(reading => reading.Value > 0).Value;
        var isHigh = Counter.IsHigh(level, unit);
        var isPlainly = isHigh && Counter.IsNamed(column.FullName);
        var evidence = Counter.Recognise(readings, column.FullName, unit);
        var (rises, falls) = Counter.Moves(readings, mostFalls: readings.Count / Counter.RisesForAFall);
        if (evidence != CounterEvidence.Enough && level > 0 && falls == 0 && readings.Count > 1)
        {
            // A register that stands still, or nearly, is a counter if those beside it are.
            var beside = new Neighbours(file, column, unit, readings).AreCounters();
            var isCounter = isPlainly || beside == CounterEvidence.Enough || (isHigh && beside == CounterEvidence.Some);
            evidence = isCounter ? CounterEvidence.Enough : evidence;
            evidence = evidence == CounterEvidence.None && isHigh ? CounterEvidence.Some : evidence;
        }

        var seen = $"{file.Path}: {Spelling.Quote(column.FullName)} never {(rises == 0 ? "changes" : "falls")}";
        if (evidence == CounterEvidence.Some)
        {
            Warnings.Add($"{seen}, and is read as the energy of each interval. "
                + "Give --values cumulative if these are the readings of a counter.");
        }
        else if (evidence == CounterEvidence.Enough && !isPlainly)
        {
            Warnings.Add($"{seen}, so it is read as cumulative meter readings. Give --values interval if it is not.");
        }

        return evidence == CounterEvidence.Enough;
    }
}
