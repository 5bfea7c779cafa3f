using ClockExchange.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Billing;

/// <summary>Reads days of one month of one market.</summary>
internal sealed class DayReader(Roster roster, MonthTerms terms, MarketStore markets, ReadingStore store, ReadingHistory history)
{
    public MarketSettings Settings => terms.Settings;

    /// <summary>Those who are members on a day without an auction, and without any reading.</summary>
    public IEnumerable<Guid> Idle(DateOnly day) =>
        terms.Members.Select(member => member.Id).Where(member => Belongs(member, day));

    public Task<Dictionary<Guid, DayReadings>> Stored(DateOnly day) => store.OfDay(roster.Id, day);

    /// <param name="date">A day that has an auction, or <see cref="MarketDay.Exists"/>.</param>
    /// <param name="auction">Its auction.</param>
    /// <param name="stored">Its <see cref="Stored"/> readings.</param>
    public async Task<MeteredDay> Read(DateOnly date, AuctionSummary? auction, Dictionary<Guid, DayReadings> stored)
    {
        // Under tariff an auction that awards nothing bills nothing, which leaves the day to be shared.
        auction = auction is { Opened.Sharing: null, Result: null } ? null : auction;
        var dated = await markets.Tariffs(roster.Id, date);
        var slots = new MarketDay(SettingsOf(auction), date);
        var delivery = auction?.Opened.Delivery ?? slots.Delivery(dated.GetValueOrDefault(roster.Id) ?? Settings.Grid);
        var seated = auction?.Opened.Members
            ?? [.. terms.Members.Where(member => Belongs(member.Id, date)).Select(member => slots.Seat(member, dated))];
        var joined = roster.ById.Values.ExceptBy(seated.Select(seat => seat.Id), member => member.Id)
            .Where(member => member.BelongsOn(date) && (member.From is not null || stored.ContainsKey(member.Id)))
            .Select(member => slots.Seat(member, dated));

        var reading = new DayEstimates(roster, delivery, stored);
        var grid = delivery.Grid();
        var all = seated.Concat(joined).ToDictionary(seat => seat.Id, seat => Belongs(seat.Id, date)
            ? reading.Measured(seat.Id, seat.Name, seat.Tariff ?? grid)
            : MemberReadings.Absent(seat.Id, seat.Name, seat.Tariff ?? grid));
        await reading.Estimate(all, history);

        var (settlement, prices) = Pricing(auction, slots);
        return new(delivery, settlement, prices, auction, MeteredDay.Sorted(all.Values)) { Unmeasured = reading.Unmeasured() };
    }

    /// <summary>One that was removed before it had any reading belongs to no day.</summary>
    private bool Belongs(Guid member, DateOnly day) => roster.ById.GetValueOrDefault(member)?.BelongsOn(day) ?? false;

    private MarketSettings SettingsOf(AuctionSummary? auction) => auction?.Opened.Delivery is { } delivery
        ? Settings with { TimeZone = delivery.TimeZone, SlotMinutes = delivery.SlotMinutes }
        : Settings;

    private (SettlementRule Settlement, double[]? FixedPrices) Pricing(AuctionSummary? auction, MarketDay slots)
    {
        if (auction is not null)
        {
            return (auction.Opened.Sharing?.Settlement ?? SettlementRule.Tariff, auction.Opened.Sharing?.FixedPrices);
        }

        return Settings.Settlement == SettlementRule.Posted
            ? (SettlementRule.Posted, Settings.Price is { } price ? slots.Spread(price) : null)
            : (SettlementRule.Firm, null);
    }
}
