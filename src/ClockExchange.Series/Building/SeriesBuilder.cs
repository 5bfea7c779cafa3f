using NodaTime;

namespace ClockExchange.Series;

/// <summary>Turns the chosen rows and columns of a file into one series.</summary>
internal sealed class SeriesBuilder(SeriesFile file, SeriesOptions options, ColumnSelection selection, SeriesLimits limits)
{
    public static TimeSeries Build(SeriesFile file, SeriesOptions options, Quantity? wanted, SeriesLimits limits)
    {
        if (file.IsUndated)
        {
            throw file.Problem(
                "the rows are the numbered periods or the times of one day, with no date. Give --day to date them.");
        }

        if (ColumnNames.Difference(file, options.Column) is var (plus, minus))
        {
            return Regridding.Subtract(
                Build(file, options with { Column = plus }, wanted, limits),
                Build(file, options with { Column = minus }, wanted, limits));
        }

        var given = options.Unit is null ? null : Unit.Parse(options.Unit)
            ?? throw file.Problem($"unknown unit {Spelling.Quote(options.Unit)}. Give one such as {Unit.Examples}.");
        var selection = ColumnSelection.Of(file, ColumnNames.WithDirectionNamed(file, options), given, wanted);
        return Build(file, options, selection, given, wanted, limits);
    }

    /// <summary>The same, for columns and rows that are chosen already.</summary>
    public static TimeSeries Build(
        SeriesFile file, SeriesOptions options, ColumnSelection selection, Unit? given, Quantity? wanted, SeriesLimits limits)
    {
        var registers = selection.RowGroups.SelectMany(rows => selection.Columns.Select(column =>
            new Register(column, rows, StatedUnits.Settle(file, column, rows, given, wanted)))).ToList();
        var builder = new SeriesBuilder(file, options, selection, limits);
        var clock = options.FileZone ?? file.Times.Zone ?? options.TimeZone ?? Zones.OfOffsets(file.Times.Starts);
        return clock is null ? builder.OnLikeliestClock(registers) : builder.OnClock(registers, clock, isKnown: true);
    }

    /// <summary>With no zone from anywhere, the hours that the stamps skip and repeat may show one.</summary>
    private TimeSeries OnLikeliestClock(List<Register> registers)
    {
        TimeSeries? best = null;
        InputException? problem = null;
        foreach (var zone in Zones.WithClockChanges.Prepend(DateTimeZone.Utc))
        {
            try
            {
                var series = OnClock(registers, zone, isKnown: false);
                best = best is null || series.Missing < best.Missing ? series : best;
            }
            catch (InputException error)
            {
                problem ??= error;
            }

            if (best is { Missing: 0 })
            {
                break;
            }
        }

        return best ?? throw problem!;
    }

    private TimeSeries OnClock(List<Register> registers, DateTimeZone clock, bool isKnown)
    {
        var unit = registers[0].Unit;
        if (registers.Count > 1 && registers.Any(register => register.Unit.Quantity != Quantity.Energy))
        {
            throw file.Problem($"{selection.Name} is several series, and only energy can be added up. Choose one.");
        }

        var reader = new RegisterReader(file, options, clock, isKnown);
        if (!isKnown)
        {
            reader.Warnings.Add($"{file.Path}: the file states no time zone, so its stamps are read as {clock.Id}"
                + $"{(clock == DateTimeZone.Utc ? "" : ", whose clock changes they follow")}. Give --time-zone to set it.");
        }

        if (file.TitleUnit is { } titled && !titled.Agrees(unit) && registers[0].Column.Unit is null)
        {
            reader.Warnings.Add($"{file.Path}: a title speaks of {titled.Text}, but {selection.Name} is read as {unit.Text}.");
        }

        var readings = Gaps.Mark(file, Add(registers.ConvertAll(reader.Read), reader), limits);
        if (readings.FindIndex(reading => Math.Abs(reading.Value) > InputLimits.Magnitude) is >= 0 and var huge)
        {
            throw file.Problem(
                readings[huge].Row, Invariant($"the value is beyond the limit of {InputLimits.Magnitude:N0} {unit.Name}."));
        }

        var zone = options.TimeZone ?? clock;
        var isEnergy = unit.Quantity == Quantity.Energy;
        if (isEnergy)
        {
            reader.Warnings.AddRange(new SenseChecks(file, selection.Name, readings, zone).Warnings());
        }

        var filled = options.Fill == GapFill.None ? null : Gaps.Fill(readings, options.Fill, zone, isEnergy);
        return new(file.Path, selection.Name, unit, zone, readings, filled)
        {
            Warnings = [.. reader.Warnings.Distinct()],
            Remarks = [.. reader.Remarks.Distinct()],
            IsFromCounter = reader.HasCounter,
        };
    }

    /// <summary>Adds registers up. One that has no row for an interval counts nothing in it.</summary>
    private List<IntervalValue> Add(List<List<IntervalValue>> registers, RegisterReader reader)
    {
        if (registers is [var only])
        {
            return only;
        }

        reader.Remarks.Add($"{registers.Count} registers are added up.");

        // A tariff register is left blank while the other counts, but a counter always has a reading.
        var mayBeBlank = !reader.HasCounter && selection.TakeTurns;
        var sums = registers.SelectMany(readings => readings).GroupBy(reading => (reading.Start, reading.End))
            .OrderBy(group => group.Key).Select(group => Sum([.. group])).ToList();
        for (var i = 1; i < sums.Count; i++)
        {
            if (sums[i - 1].End > sums[i].Start)
            {
                throw file.Problem(
                    sums[i - 1].Row, sums[i].Row, "overlap without being the same interval, so they cannot be added up.");
            }
        }

        return sums;

        IntervalValue Sum(List<IntervalValue> parts)
        {
            var known = parts.FindAll(part => !double.IsNaN(part.Value));
            var isKnown = known.Count == parts.Count || (mayBeBlank && known.Count > 0);
            return isKnown
                ? known[0] with { Value = known.Sum(part => part.Value), Quality = known.Max(part => part.Quality) }
                : parts[0] with { Value = double.NaN };
        }
    }
}
