using ClockExchange.Series;

namespace ClockExchange.Server.Readings;

/// <summary>What one metering point counted in one direction, in each slot of a day.</summary>
/// <param name="Meter">The key of the metering point, or <see cref="MeterIds.Whole"/>.</param>
/// <param name="Direction">Whether it counts import or export.</param>
/// <param name="Energy">The kWh; NaN where there is no reading.</param>
/// <param name="Quality">How each reading came about.</param>
/// <param name="Allocated">The shared kWh as the grid operator gives them; NaN or null where it gives none.</param>
internal sealed record MeterRegister(
    string Meter, MeterDirection Direction, double[] Energy, ReadingQuality[] Quality, double[]? Allocated = null)
{
    public bool IsEmpty => Array.TrueForAll(Energy, double.IsNaN);

    /// <summary>
    /// This register with later readings in place of its own. A gap takes nothing away, a worse quality does not replace a better
    /// one, and the same reading from a file without an allocation keeps the one that is known.
    /// </summary>
    public MeterRegister With(MeterRegister news)
    {
        double[] energy = [.. Energy];
        ReadingQuality[] quality = [.. Quality];
        var allocated = Allocated?.ToArray() ?? (news.Allocated is null ? null : DayReadings.Gaps(energy.Length));
        for (var slot = 0; slot < energy.Length; slot++)
        {
            if (double.IsNaN(news.Energy[slot]) || (!double.IsNaN(energy[slot]) && news.Quality[slot] > quality[slot]))
            {
                continue;
            }

            var given = news.Allocated?[slot] ?? double.NaN;
            if (allocated is not null && (!double.IsNaN(given) || news.Energy[slot] != energy[slot]))
            {
                allocated[slot] = given;
            }

            energy[slot] = news.Energy[slot];
            quality[slot] = news.Quality[slot];
        }

        return new(Meter, Direction, energy, quality, allocated);
    }

    /// <summary>Whether two registers of one file both claim a slot, so that one would replace the other.</summary>
    public bool Contradicts(MeterRegister other)
    {
        var isSame = Meter == other.Meter;
        return Direction == other.Direction
            && (isSame || Meter == MeterIds.Whole || other.Meter == MeterIds.Whole)
            && Energy.Zip(other.Energy).Any(pair => !double.IsNaN(pair.First + pair.Second) && (!isSame || pair.First != pair.Second));
    }

    /// <summary>This register without the slots that another has a reading for.</summary>
    public MeterRegister Without(MeterRegister other) =>
        this with { Energy = [.. Energy.Select((value, slot) => double.IsNaN(other.Energy[slot]) ? value : double.NaN)] };

    /// <summary>The same day in another number of slots, for a market whose slot has changed since.</summary>
    public MeterRegister In(int slots)
    {
        var own = Energy.Length;
        IEnumerable<(int Source, double Part)> Overlaps(int slot) =>
            from source in Enumerable.Range(slot * own / slots, (((((slot + 1) * own) - 1) / slots) - (slot * own / slots)) + 1)
            let overlap = Math.Min((source + 1) * slots, (slot + 1) * own) - Math.Max(source * slots, slot * own)
            select (source, (double)overlap / slots);
        double[] Spread(double[] values) =>
            [.. Enumerable.Range(0, slots).Select(slot => Overlaps(slot).Sum(each => each.Part * values[each.Source]))];

        ReadingQuality[] worst = [.. Enumerable.Range(0, slots).Select(slot => Overlaps(slot).Max(each => Quality[each.Source]))];
        return new(Meter, Direction, Spread(Energy), worst, Allocated is null ? null : Spread(Allocated));
    }
}
