using NodaTime;
using NodaTime.Extensions;

namespace ClockExchange.Server.Markets;

/// <summary>One local day of a market, in slots. Where the clocks change it has fewer or more of them.</summary>
internal sealed class MarketDay
{
    public const string Energy = "energy";
    public const int MinutesInADay = 24 * 60;

    private readonly MarketSettings market;
    private readonly DateOnly day;
    private readonly ZonedDateTime[] starts;

    public MarketDay(MarketSettings market, DateOnly day)
    {
        Require.Between("The year", day.Year, 1970, 2200);
        (this.market, this.day) = (market, day);
        var (zone, date) = (DateTimeZoneProviders.Tzdb[market.TimeZone], day.ToLocalDate());
        Require.That(zone.MapLocal(date.At(LocalTime.Noon)).Count > 0, Invariant($"{day:O} was skipped in {market.TimeZone}."));
        var (start, slot) = (zone.AtStartOfDay(date), Duration.FromMinutes(market.SlotMinutes));
        var slots = (zone.AtLeniently(date.PlusDays(1).AtMidnight()) - start) / slot;
        Require.That(
            double.IsInteger(slots), Invariant($"The clocks change on {day:O}, so it is no whole number of slots long."));
        starts = [.. Enumerable.Range(0, (int)slots).Select(index => start + (slot * index))];
    }

    public int Slots => starts.Length;

    /// <summary>Checks a tariff. One for a single date may also have that date's number of slots.</summary>
    public static void Check(string field, Tariff tariff, MarketSettings market, int? slotsOfDate = null)
    {
        Check(field + "import", tariff.Import, market, slotsOfDate);
        Check(field + "export", tariff.Export, market, slotsOfDate);
        for (var slot = 0; slot < MinutesInADay / market.SlotMinutes && slotsOfDate is null; slot++)
        {
            var minute = slot * market.SlotMinutes;
            RequireBand(field, slot, AtMinute(tariff.Import, minute), AtMinute(tariff.Export, minute));
        }
    }

    public static void Check(string field, double[] prices, MarketSettings market, int? slotsOfDate = null)
    {
        var usual = MinutesInADay / market.SlotMinutes;
        Require.That(
            prices.Length > 0 && (usual % prices.Length == 0 || prices.Length == slotsOfDate),
            $"{field} has {prices.Length} prices, which do not divide a day of {slotsOfDate ?? usual} slots.");
        Require.Numbers(field, prices, prices.Length);
    }

    /// <summary>A tariff with one price for each slot of this day.</summary>
    public Tariff Spread(string field, Tariff tariff)
    {
        Check(field, tariff, market, Slots);
        var spread = new Tariff(Spread(tariff.Import), Spread(tariff.Export));
        for (var slot = 0; slot < Slots; slot++)
        {
            RequireBand(field, slot, spread.Import[slot], spread.Export[slot]);
        }

        return spread;
    }

    public Delivery Delivery(Tariff grid) => new(
        day,
        market.TimeZone,
        market.SlotMinutes,
        Slots,
        market.Currency,
        [
            .. Products(Energy, grid, market.LocalFee ?? [0]),
            .. (market.OtherKinds ?? []).SelectMany(other => Products(other.Kind, other.Grid, localFee: [0])),
        ]);

    private static double AtMinute(double[] prices, int minute) => prices[minute * prices.Length / MinutesInADay];

    private static void RequireBand(string field, int slot, double import, double export)
    {
        if (export > import)
        {
            throw new RefusalException(
                Refusal.Invalid, Invariant($"{field}export is {export} in slot {slot + 1}, above the import price of {import}."));
        }
    }

    private double[] Spread(double[] prices) =>
        prices.Length == Slots ? prices : Array.ConvertAll(starts, start => AtMinute(prices, (start.Hour * 60) + start.Minute));

    private IEnumerable<ProductInfo> Products(string kind, Tariff grid, double[] localFee)
    {
        var (import, export) = Spread($"The grid's {kind} ", grid);
        var fees = Spread(localFee);
        return starts.Select((start, slot) => new ProductInfo(
            new Product(kind, slot, default).Name, kind, slot, start.ToDateTimeOffset(), import[slot], export[slot], fees[slot]));
    }
}
