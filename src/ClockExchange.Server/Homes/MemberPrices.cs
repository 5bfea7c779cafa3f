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

    /// <summary>One rate a slot, in order: today, tomorrow, and later days that have prices of their own.</summary>
    public async Task<PriceRate[]> FromToday(Guid marketId, Guid memberId, bool isExport)
    {
        var market = await markets.Get(marketId);
        var member = await members.Get(marketId, memberId);
        var rates = new List<PriceRate>();
        foreach (var day in await Days(market, memberId))
        {
            if ((await Auctioned(marketId, memberId, day) ?? await Supplied(market, member, day)) is var (delivery, tariff))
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

    /// <summary>All that goes beyond an award is billed at the tariff, so the market's price holds only on the award's side.</summary>
    private static Tariff WithMarket(Terms terms, double[] clearingPrices, AwardInfo? award)
    {
        var index = ProductIndex.Of(terms.Delivery.ToProducts());
        var prices = new Tariff([.. terms.Tariff.Import], [.. terms.Tariff.Export]);
        for (var slot = 0; slot < index.Slots; slot++)
        {
            var position = index.Energy(slot);
            var awarded = award?.Package[position] ?? 0;
            if (awarded > 0)
            {
                var local = clearingPrices[position] + terms.Delivery.Products[position].LocalFee;
                prices.Import[slot] = Math.Min(prices.Import[slot], local);
            }

            if (awarded < 0)
            {
                prices.Export[slot] = Math.Max(prices.Export[slot], clearingPrices[position]);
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

    private async Task<(Delivery, Tariff)?> Auctioned(Guid market, Guid member, DateOnly day)
    {
        if (await auctions.List(market, day, count: 1) is not [{ Status: Phase.Settled } auction])
        {
            return null;
        }

        try
        {
            var terms = await owners.Of(auction.Id).Terms(member);
            var statement = await owners.Of(auction.Id).Statement(member, 0, TimeSpan.Zero, CancellationToken.None);
            return (terms.Delivery, WithMarket(terms, statement.ClearingPrices!, statement.Award));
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
