using ClockExchange.Billing;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Overviews;

/// <summary>Sums a year, a month or a day up, by the same code as the statements.</summary>
internal sealed class OverviewReader(MeteredDays days, DayTotalsStore totals, AuctionStore auctions)
{
    private static readonly Figures Nothing = new(0.00m, 0.00m, 0, 0, 0, 0, 0);

    /// <summary>The figures of all members, or those of one and nothing of any other.</summary>
    public async Task<Overview> Read(Guid market, string period, Guid? member)
    {
        var range = DayRange.ParsePeriod(period);
        var roster = await days.Roster(market);
        var billable = range.Within(await totals.Billable(roster));
        PeriodLines[] Bill(IEnumerable<DayTotals> some) =>
            Array.FindAll(PeriodBills.Of(roster, some), bill => member is null || bill.Member.Id == member);

        var bills = new List<PeriodLines>();
        var parts = new List<PartFigures>();
        var billedByAuction = 0;
        await foreach (var (month, own) in totals.ByMonth(roster, billable))
        {
            var billed = Bill(own);
            bills.AddRange(billed);
            billedByAuction += own.Count(day => day.IsBilledByAuction);
            if (range.First.Month != range.Last.Month)
            {
                parts.Add(new(month.MonthName, Sum(billed)));
            }
            else if (range.First != range.Last)
            {
                parts.AddRange(own.Select(day => new PartFigures(Invariant($"{day.Day:O}"), Sum(Bill([day])))));
            }
        }

        var members = bills.Where(_ => member is null).GroupBy(bill => bill.Member.Id)
            .Select(each => new MemberFigures(each.Key, each.First().Member.Name, Sum(each)))
            .OrderBy(each => each.Name, StringComparer.Ordinal);
        var slots = range.First == range.Last && bills.Count > 0 ? await Slots(roster, range.First, member) : [];
        return new(period, roster.Market.Settings.Currency, Sum(bills), [.. parts], slots, [.. members], billedByAuction);
    }

    private static Figures Sum(IEnumerable<PeriodLines> bills) => bills.Aggregate(Nothing, (sum, bill) => new(
        sum.Saving + bill.Lines.Saving,
        sum.Due + bill.Lines.Due,
        sum.SharedBought + bill.Lines.SharedBought,
        sum.SharedSold + bill.Lines.SharedSold,
        sum.FromGrid + Math.Max(0, bill.Sums.Charges.Imported - bill.Lines.SharedBought),
        sum.ToGrid + Math.Max(0, bill.Sums.Charges.Exported - bill.Lines.SharedSold),
        sum.MissingReadings + bill.Sums.Missing));

    private async Task<SlotFigures[]> Slots(Roster roster, DateOnly date, Guid? member)
    {
        var reader = await days.Open(roster, date, date);
        var auction = (await auctions.OfDays(roster.Id, date, date)).GetValueOrDefault(date);
        var day = await reader.Read(date, auction is null ? null : await auctions.Summarise(auction), await reader.Stored(date));
        if (day.Settlement == SettlementRule.Tariff)
        {
            return [];
        }

        var sharing = day.Share();
        var chosen = day.Members.Index().Where(each => member is null || each.Item.Member == member).ToList();
        var shared = MeterFlows.Sum(chosen.Select(each => sharing.Shared[each.Index]), day.Delivery.Slots);
        var metered = MeterFlows.Sum(
            chosen.Select(each => new MeterFlows(each.Item.Import, each.Item.Export)), day.Delivery.Slots);
        return
        [
            .. day.Delivery.Energy().Select((product, slot) => new SlotFigures(
                product.Start,
                shared.Import[slot],
                shared.Export[slot],
                Math.Max(0, metered.Import[slot] - shared.Import[slot]),
                Math.Max(0, metered.Export[slot] - shared.Export[slot]),
                sharing.Prices[slot])),
        ];
    }
}
