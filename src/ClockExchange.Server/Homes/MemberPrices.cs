using ClockExchange.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Homes;

/// <summary>
/// What a kWh costs or earns a member: its tariff, or the market's price where a settled auction gives it a better one.
/// </summary>
internal sealed class MemberPrices(
    Database database, MarketStore markets, MemberStore members, AuctionStore auctions, IAuctionOwners owners, TimeProvider time)
{
    /// <summary>The most days in a reply. No home plans further.</summary>
    private const int MostDays = 7;

    /// <summary>How near to an end of its band a price counts as lying there: a hundredth of a cent.</summary>
    private const double AtEnd = 1e-4;

    /// <summary>One rate a slot, in order: today, tomorrow, and later days that have prices of their own.</summary>
    public async Task<PriceRate[]> FromToday(Guid marketId, Guid memberId, bool isExport)
    {
        var market = await markets.Get(marketId);
        var member = await members.Get(marketId, memberId);
        var rates = new List<PriceRate>();
        foreach (var day in await Days(market, memberId))
        {
            if ((await Auctioned(market, memberId, day) ?? await Supplied(market, member, day)) is var (delivery, tariff))
            {
                rates.AddRange((isExport ? tariff.Export : tariff.Import).Select((price, slot) => Rate(delivery, slot, price)));
            }
        }

        return [.. rates];
    }

    private static PriceRate Rate(Delivery delivery, int slot, double price)
    {
        var start = delivery.Products[0].Start.UtcDateTime.AddMinutes(slot * delivery.SlotMinutes);
        return new(start, start.AddMinutes(delivery.SlotMinutes), price);
    }

    /// <summary>A member's tariff, with the market's price wherever that is better and a further kWh can get it.</summary>
    private static Tariff WithMarket(Terms terms, Statement statement, double[]? fixedPrices)
    {
        var index = terms.Delivery.Index();
        var prices = new Tariff([.. terms.Tariff.Import], [.. terms.Tariff.Export]);
        foreach (var (slot, product) in terms.Delivery.Energy().Index())
        {
            var clearing = statement.ClearingPrices![index.Energy(slot)];
            var price = fixedPrices?[slot] ?? clearing;

            // A clearing price at an end of the grid's band says that no neighbour is left to trade with at a fixed price.
            var buys = fixedPrices is null || clearing < product.Import - product.LocalFee - AtEnd;
            var sells = fixedPrices is null || clearing > product.Export + AtEnd;
            if (terms.Settlement == SettlementRule.Tariff)
            {
                // Nothing is shared, so all beyond the award goes to the supplier.
                var awarded = statement.Award?.Package[index.Energy(slot)] ?? 0;
                buys = awarded > 0;
                sells = awarded < 0;
            }

            if (buys)
            {
                prices.Import[slot] = Math.Min(prices.Import[slot], price + product.LocalFee);
            }

            if (sells)
            {
                prices.Export[slot] = Math.Max(prices.Export[slot], price);
            }
        }

        return prices;
    }

    private async Task<IEnumerable<DateOnly>> Days(MarketInfo market, Guid member)
    {
        var today = Schedule.Today(market.Settings, time.GetUtcNow());
        var later = await database.Read(db => db.Tariffs
            .Where(row => row.Market == market.Id && row.Day > today && (row.Holder == market.Id || row.Holder == member))
            .Select(row => row.Day)
            .Union(db.Auctions
                .Where(row => row.Market == market.Id && row.HeldDay > today && row.Status == Phase.Settled)
                .Select(row => row.Day))
            .OrderBy(day => day)
            .Take(MostDays)
            .ToListAsync());
        return later.Prepend(today.AddDays(1)).Prepend(today).Distinct().Take(MostDays);
    }

    private async Task<(Delivery, Tariff)?> Auctioned(MarketInfo market, Guid member, DateOnly day)
    {
        if (await auctions.List(market.Id, day, count: 1) is not [{ Status: Phase.Settled } auction])
        {
            return null;
        }

        try
        {
            var terms = await owners.Of(auction.Id).Terms(member);
            var statement = await owners.Of(auction.Id).Statement(member, 0, TimeSpan.Zero, CancellationToken.None);
            var isPosted = terms.Settlement == SettlementRule.Posted;
            var plan = isPosted ? (await auctions.Summarise((await auctions.OfDays(market.Id, day, day))[day])).Opened.Sharing : null;
            return (terms.Delivery, WithMarket(terms, statement, plan?.FixedPrices));
        }
        catch (RefusalException refusal) when (refusal.Code is Refusal.NotRegistered or Refusal.RecordDamaged)
        {
            return null;
        }
    }

    private async Task<(Delivery, Tariff)?> Supplied(MarketInfo market, MemberInfo member, DateOnly day)
    {
        var dated = await markets.Tariffs(market.Id, day);
        var tariff = dated.GetValueOrDefault(member.Id) ?? member.Tariff ?? dated.GetValueOrDefault(market.Id) ?? market.Settings.Grid;
        try
        {
            var slots = new MarketDay(market.Settings, day);
            return (slots.Delivery(tariff), slots.Spread("", tariff));
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.Invalid)
        {
            // The clocks change, and the market's slots do not fit this day.
            return null;
        }
    }
}
