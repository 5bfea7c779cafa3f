using ClockExchange.Series;
using ClockExchange.Server.Record;
using NodaTime;
using NodaTime.Extensions;

namespace ClockExchange.Server.Markets;

/// <summary>One local day of a market, in slots. Where the clocks change it has fewer or more of them.</summary>
internal sealed class MarketDay
{
    private readonly MarketSettings market;
    private readonly DeliveryDay day;
    private int[]? clock;

    public MarketDay(MarketSettings market, DateOnly date)
    {
        Require.Between("The year", date.Year, 1970, 2200);
        this.market = market;
        day = Cut(date, market.TimeZone, market.SlotMinutes);
        Require.That(!day.IsSkipped, Invariant($"{date:O} was skipped in {market.TimeZone}."));
        Require.That(day.IsWhole, Invariant($"The clocks change on {date:O}, so it is no whole number of slots long."));
        Slots = day.Slots;
    }

    public int Slots { get; }

    public DeliveryDay Day => day;

    public static DeliveryDay Cut(DateOnly date, string timeZone, int slotMinutes) =>
        new(date.ToLocalDate(), DateTimeZoneProviders.Tzdb[timeZone], Duration.FromMinutes(slotMinutes));

    public static DeliveryDay Cut(Delivery delivery) => Cut(delivery.Day, delivery.TimeZone, delivery.SlotMinutes);

    /// <summary>Whether the date happened, and is a whole number of the market's slots long.</summary>
    public static bool Exists(MarketSettings market, DateOnly date) =>
        Cut(date, market.TimeZone, market.SlotMinutes) is { IsSkipped: false, IsWhole: true };

    /// <summary>Checks a tariff. One for a single date may also have that date's number of slots.</summary>
    public static void Check(string field, Tariff tariff, MarketSettings market, int? slotsOfDate = null)
    {
        Check(field + "import", tariff.Import, market, slotsOfDate);
        Check(field + "export", tariff.Export, market, slotsOfDate);
        for (var slot = 0; slot < ClockTime.Day / market.SlotMinutes && slotsOfDate is null; slot++)
        {
            var minute = slot * market.SlotMinutes;
            RequireBand(field, slot, AtMinute(tariff.Import, minute), AtMinute(tariff.Export, minute));
        }
    }

    public static void Check(string field, double[] prices, MarketSettings market, int? slotsOfDate = null)
    {
        var usual = ClockTime.Day / market.SlotMinutes;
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

    /// <summary>A list of prices with one for each slot of this day.</summary>
    public double[] Spread(double[] prices)
    {
        if (prices.Length == Slots)
        {
            return prices;
        }

        clock ??= [.. Enumerable.Range(0, Slots).Select(slot => day.ClockAt(slot))];
        return Array.ConvertAll(clock, minute => AtMinute(prices, minute));
    }

    /// <summary>A member with its own prices for this day, which are those of the date or else its standing ones.</summary>
    public Participant Seat(MemberInfo member, Dictionary<Guid, Tariff> dated) => new(
        member.Id,
        member.Name,
        (dated.GetValueOrDefault(member.Id) ?? member.Tariff) is { } own
            ? Spread($"In the tariff of {member.Name}, ", own)
            : null);

    public Delivery Delivery(Tariff grid) => new(
        day.Date.ToDateOnly(),
        market.TimeZone,
        market.SlotMinutes,
        Slots,
        market.Currency,
        [
            .. Products(ProductIndex.EnergyKind, grid, market.LocalFee ?? [0]),
            .. (market.OtherKinds ?? []).SelectMany(other => Products(other.Kind, other.Grid, localFee: [0])),
        ]);

    private static double AtMinute(double[] prices, int minute) => prices[minute * prices.Length / ClockTime.Day];

    private static void RequireBand(string field, int slot, double import, double export)
    {
        if (export > import)
        {
            throw new RefusalException(
                Refusal.Invalid, Invariant($"{field}export is {export} in slot {slot + 1}, above the import price of {import}."));
        }
    }

    private IEnumerable<ProductInfo> Products(string kind, Tariff grid, double[] localFee)
    {
        var (import, export) = Spread($"The grid's {kind} ", grid);
        var fees = Spread(localFee);
        return Enumerable.Range(0, Slots).Select(slot => new ProductInfo(
            new Product(kind, slot, default).Name, kind, slot, day.LocalStartOf(slot), import[slot], export[slot], fees[slot]));
    }
}
