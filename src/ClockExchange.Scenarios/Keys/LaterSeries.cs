using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Keys;

/// <summary>Reads a series over several days. A later day whose values are not known is taken to be like the traded one.</summary>
internal static class LaterSeries
{
    public static double[] Read(Fields fields, Key key, Horizon horizon)
    {
        var traded = horizon.Days[0];
        var first = SeriesValue.Read(fields, key, traded);
        var isUnpublished = !horizon.KnowsLaterPrices && key.Unit == Units.Price && SeriesForecasts.IsMeasured(fields[key.Name]);
        var values = new List<double>(horizon.Slots);
        values.AddRange(first);
        foreach (var day in horizon.Days.Skip(1))
        {
            values.AddRange((isUnpublished ? null : Known(fields, key, day, horizon)) ?? Repeated(first, traded.Day!, day.Day!));
        }

        return [.. values];
    }

    private static double[]? Known(Fields fields, Key key, Horizon day, Horizon horizon)
    {
        var unheard = fields.Unheard();
        var sources = day.Sources!.Unheard();
        var values = SeriesValue.Read(unheard, key, day with { Sources = sources });

        // Where a file ends before the day has come, 'fill' would make up the whole of it.
        return unheard.Failed || (!horizon.KnowsLaterPrices && sources.Warnings.Count > 0) ? null : values;
    }

    /// <summary>The values at the same times on the clock.</summary>
    private static IEnumerable<double> Repeated(double[] values, DeliveryDay from, DeliveryDay to) => from.Slots == to.Slots
        ? values
        : Enumerable.Range(0, to.Slots).Select(h => values[Math.Clamp((int)from.SlotsUntil(to.ClockAt(h)), 0, values.Length - 1)]);
}
