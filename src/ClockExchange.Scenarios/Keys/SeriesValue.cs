using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Keys;

/// <summary>The one place that reads a series: a number for all slots, or a list with one for each.</summary>
internal static class SeriesValue
{
    /// <summary>One number a slot. The array may be the document's own, so it must not be changed.</summary>
    public static double[] Read(Fields fields, Key key, Horizon horizon)
    {
        if (fields[key.Name]?.Length is not { } length)
        {
            return horizon.Always(fields.Number(key.Name, key.Allowed));
        }

        // Without a horizon no length is wrong, but the values can still be checked.
        var values = fields.List(key.Name, horizon.IsKnown ? horizon.Slots : length, key.Allowed);
        return horizon.IsKnown ? values : [];
    }
}
