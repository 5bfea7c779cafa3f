using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Keys;

/// <summary>
/// The one place that reads a series: a number for all slots, a list, or the keys of a <see cref="SeriesTable"/>.
/// </summary>
internal static class SeriesValue
{
    /// <summary>One number a slot. The array may be the document's own, so it must not be changed.</summary>
    public static double[] Read(Fields fields, Key key, Horizon horizon)
    {
        if (horizon.DayCount > 1)
        {
            return LaterSeries.Read(fields, key, horizon);
        }

        if (fields[key.Name] is not Mapping)
        {
            return Plain(fields, key, horizon, unit: null);
        }

        var values = new SeriesTable(new(fields.Nested(key.Name)!, SeriesTable.Keys), key, horizon).Read();
        if (values is null)
        {
            fields.MarkWrong(key.Name);
        }
        else if (Array.FindIndex(values, value => key.Allowed.Objection(value) is not null) is >= 0 and var h)
        {
            var cause = Invariant($"must be {key.Allowed.Objection(values[h])}, but is {values[h]:G10} in {horizon.Describe(h)}");
            var isSign = key.Allowed.Least == 0 && values[h] < 0;
            fields.Reject(key.Name, cause + (isSign ? ". 'factor: -1' turns the sign, and 'atLeast: 0' drops such values" : ""));
        }

        return values ?? horizon.Always(0);
    }

    /// <summary>A day of history, with NaN for what is missing or not allowed.</summary>
    public static double[]? Past(Fields fields, Key key, Horizon horizon)
    {
        if (fields[key.Name] is not Mapping)
        {
            // A list has no values for a day on which the clocks changed.
            var fits = fields[key.Name]?.Length is not { } length || length == horizon.AsWritten.Slots;
            return fits ? Plain(fields, key, horizon, unit: null) : horizon.Always(double.NaN);
        }

        var values = new SeriesTable(new(fields.Nested(key.Name)!, SeriesTable.Keys), key, horizon).Read();
        if (values is null)
        {
            fields.MarkWrong(key.Name);
            return null;
        }

        return Array.ConvertAll(values, value => value >= key.Allowed.Least && value <= key.Allowed.Most ? value : double.NaN);
    }

    /// <summary>A number or a list, still in its own unit.</summary>
    public static double[] Plain(Fields fields, Key key, Horizon horizon, Unit? unit)
    {
        if (horizon.WrittenMinutes is not null)
        {
            var isAmount = key.Unit == Units.EnergyASlot && unit is not { IsPower: true };
            return Recutting.Recut(Plain(fields, key, horizon.AsWritten, unit), horizon.AsWritten, horizon, isAmount);
        }

        if (fields[key.Name]?.Length is not { } length)
        {
            return horizon.Always(fields.Number(key.Name, key.Allowed));
        }

        if (!horizon.IsKnown)
        {
            // Without a horizon no length is wrong, but the values can still be checked.
            fields.List(key.Name, length, key.Allowed);
            return [];
        }

        // Only the lengths in which prices and readings are published, so that a list cut short is not taken for one.
        var each = length > 0 && horizon.Slots % length == 0 ? horizon.Slots / length : 0;
        var isCoarse = each > 1 && Math.Round(60 * each * horizon.SlotHours) is 15 or 30 or 60;
        var isRate = key.Unit is Units.Price or Units.PowerPrice or Units.Power or Units.Temperature or Units.Cop;
        if (isCoarse && (isRate || unit is not null))
        {
            var shares = unit is { Quantity: Quantity.Energy, IsPower: false } ? each : 1;
            return [.. fields.List(key.Name, length, key.Allowed).SelectMany(value => Enumerable.Repeat(value / shares, each))];
        }

        var advice = isCoarse && key.Unit == Units.EnergyASlot ? ". To spread it over them, write {list: [...], unit: kWh}"
            : length != horizon.Slots && horizon.Day is not null && Math.Round(horizon.Slots * horizon.SlotHours, 6) != 24
                ? ". The clocks change on this day; {daily: [...]} takes a list for the 24 hours of the clock"
            : "";
        return fields.List(key.Name, horizon.Slots, key.Allowed, advice);
    }
}
