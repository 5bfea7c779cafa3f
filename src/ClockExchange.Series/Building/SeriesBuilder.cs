using System.Runtime.InteropServices;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>Turns the chosen rows and columns of a file into one series.</summary>
internal sealed class SeriesBuilder(SeriesFile file, SeriesOptions options, ColumnSelection selection, DateTimeZone clock)
{
    private readonly List<string> warnings = [.. file.Warnings];
    private readonly List<string> remarks = [];
    private bool isCounted;

    public static TimeSeries Build(SeriesFile file, SeriesOptions options, Quantity? wanted, SeriesLimits limits)
    {
        var given = options.Unit is null ? null : Unit.Parse(options.Unit)
            ?? throw file.Problem($"unknown unit {Spelling.Quote(options.Unit)}. Give one such as {Unit.Examples}.");
        var selection = ColumnSelection.Of(file, options, given, wanted);
        var registers = selection.RowGroups.SelectMany(rows => selection.Columns.Select(column =>
            new Register(column, rows, StatedUnits.Settle(file, column, rows, given, wanted)))).ToList();
        if ((options.FileZone ?? file.Times.Zone ?? options.TimeZone ?? Zones.OfOffsets(file.Times.Starts)) is { } known)
        {
            return new SeriesBuilder(file, options, selection, known).Build(registers, limits);
        }

        // With no zone from anywhere, the hours that the stamps skip and repeat may show one.
        var (best, problem) = ((TimeSeries?)null, (InputException?)null);
        foreach (var zone in Zones.WithClockChanges.Prepend(DateTimeZone.Utc))
        {
            try
            {
                var builder = new SeriesBuilder(file, options, selection, zone);
                builder.warnings.Add($"{file.Path}: the file states no time zone, so its stamps are read as {zone.Id}"
                    + $"{(zone == DateTimeZone.Utc ? "" : ", whose clock changes they follow")}. Give --time-zone to set it.");
                var series = builder.Build(registers, limits);
                best = best is null || series.Missing < best.Missing ? series : best;
            }
            catch (InputException error)
            {
                problem ??= error;
            }

            if (best?.Missing == 0)
            {
                break;
            }
        }

        return best ?? throw problem!;
    }

    private TimeSeries Build(List<Register> registers, SeriesLimits limits)
    {
        var unit = registers[0].Unit;
        if (registers.Count > 1 && registers.Any(register => register.Unit.Quantity != Quantity.Energy))
        {
            throw file.Problem($"{selection.Name} is several series, and only energy can be added up. Choose one.");
        }

        if (file.TitleUnit is { } titled && !titled.Agrees(unit) && registers[0].Column.Unit is null)
        {
            warnings.Add($"{file.Path}: a title speaks of {titled.Text}, but {selection.Name} is read as {unit.Text}.");
        }

        var readings = Gaps.Mark(file, Add(registers.ConvertAll(Read)), limits);
        if (readings.FindIndex(reading => Math.Abs(reading.Value) > InputLimits.Magnitude) is >= 0 and var huge)
        {
            throw file.Problem(
                readings[huge].Row, Invariant($"the value is beyond the limit of {InputLimits.Magnitude:N0} {unit.Name}."));
        }

        var zone = options.TimeZone ?? clock;
        var filled = options.Fill == GapFill.None
            ? null
            : Gaps.Fill(readings, options.Fill, zone, unit.Quantity == Quantity.Energy);
        return new(file.Path, selection.Name, unit, zone, readings, filled)
        {
            Warnings = [.. warnings.Distinct()],
            Remarks = [.. remarks.Distinct()],
        };
    }

    private List<IntervalValue> Read(Register register)
    {
        var (column, rows, unit) = register;
        if (column.Problem is not null && Array.Exists(rows, row => double.IsInfinity(column.Numbers[row])))
        {
            throw new InputException(column.Problem);
        }

        var (side, doubt) = file.Times.Ends is not null ? (StampSide.Start, null)
            : (options.Stamps ?? file.Times.Side) is { } stated ? (stated, null)
            : StampSides.Detect(file, rows, clock);
        var readings = Place(rows, column, side);
        if (file.Times.Ends is not null)
        {
            Lengths.Check(file, readings, warnings);
        }

        if (IsCumulative(register, readings))
        {
            isCounted = true;
            remarks.Add("The values are cumulative readings; each interval has the difference between two.");
            readings = Counter.Differences(file, readings.ConvertAll(reading => reading with { Start = reading.End }), warnings);
        }
        else if (file.Times.Ends is null)
        {
            remarks.Add($"Stamps mark the {(side == StampSide.End ? "end" : "start")} of their interval.");
            warnings.AddRange(doubt is null ? [] : [doubt]);
            Lengths.FromSpacing(file, readings, side, clock);
        }

        foreach (ref var reading in CollectionsMarshal.AsSpan(readings))
        {
            reading = reading with { Value = unit.Convert(reading.Value, reading.Length) };
        }

        return readings;
    }

    private List<IntervalValue> Place(int[] rows, ValueColumn column, StampSide side)
    {
        try
        {
            return new Timeline(file, clock, warnings).Place(rows, column.Numbers);
        }
        catch (InputException error) when (side == StampSide.End)
        {
            try
            {
                return new Timeline(file, clock, warnings, lag: 1).Place(rows, column.Numbers);
            }
            catch (InputException)
            {
                throw error;
            }
        }
    }

    private bool IsCumulative(Register register, List<IntervalValue> readings)
    {
        if (register.Unit is not { Quantity: Quantity.Energy, IsPower: false })
        {
            return options.Values == ValueKind.Cumulative
                ? throw file.Problem($"only energy can be cumulative, but {selection.Name} is in {register.Unit.Text}.")
                : false;
        }

        if (options.Values is { } kind)
        {
            return kind == ValueKind.Cumulative;
        }

        var (name, level) = (register.Column.Name, readings.Find(reading => !double.IsNaN(reading.Value)).Value);
        var found = Counter.Recognise(readings, name, register.Unit);
        if (level > 0 && readings.TrueForAll(reading => reading.Value == level || double.IsNaN(reading.Value)))
        {
            // A register that stands still is a counter if those beside it are.
            found = Counter.IsHigh(level, register.Unit) && (Words.Has(name, Words.Counter) || file.Values.Take(8).Any(Counts));
        }

        if (found is null || (found == true && !(Words.Has(name, Words.Counter) && Counter.IsHigh(level, register.Unit))))
        {
            warnings.Add($"{file.Path}: {Spelling.Quote(name)} never falls, " + (found is null
                ? "and is read as the energy of each interval. Give --values cumulative if these are meter readings."
                : "so it is read as cumulative meter readings. Give --values interval if it is not."));
        }

        return found == true;

        bool Counts(ValueColumn other) => other.Unit?.Text == register.Column.Unit?.Text && true == Counter.Recognise(
            readings.ConvertAll(reading => reading with { Value = other.Numbers[reading.Row] }), other.Name, register.Unit);
    }

    /// <summary>Adds registers up. One that has no row for an interval counts nothing in it.</summary>
    private List<IntervalValue> Add(List<List<IntervalValue>> registers)
    {
        if (registers is [var only])
        {
            return only;
        }

        remarks.Add($"{registers.Count} registers are added up.");
        var mayBeBlank = !isCounted && selection.AreRegisters;
        var sums = registers.SelectMany(readings => readings).GroupBy(reading => (reading.Start, reading.End))
            .OrderBy(group => group.Key)
            .Select(group => group.First() with
            {
                // A tariff register is left blank while the other counts, but a counter always has a reading.
                Value = !mayBeBlank || group.All(reading => double.IsNaN(reading.Value))
                    ? group.Sum(reading => reading.Value)
                    : group.Sum(reading => double.IsNaN(reading.Value) ? 0 : reading.Value),
            }).ToList();
        for (var i = 1; i < sums.Count; i++)
        {
            if (sums[i - 1].End > sums[i].Start)
            {
                throw file.Problem(
                    sums[i - 1].Row, sums[i].Row, "overlap without being the same interval, so they cannot be added up.");
            }
        }

        return sums;
    }

    private sealed record Register(ValueColumn Column, int[] Rows, Unit Unit);
}
