using ClockExchange.Series;

namespace ClockExchange.Tests.Series;

internal static class CacheReads
{
    public static SlotValues Energy(this SeriesCache cache, string path, SeriesOptions options, DeliveryDay day) =>
        cache.Slots([path], options, day, Quantity.Energy);
}
