using ClockExchange.Billing;
using ClockExchange.Series.Forecasts;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Markets;

/// <summary>Works out from past readings what the exchange itself brings to an auction under firm or posted.</summary>
internal sealed class SharingPlanner(MeterForecasts forecasts, DayTotalsStore totals)
{
    /// <summary>
    /// Members with meters whom the operator has not marked either way may have an agent after all, which gets this long.
    /// </summary>
    private const double DoubtSeconds = 3;

    /// <summary>The plan for a day, or null under tariff.</summary>
    public async Task<SharingPlan?> Plan(Roster roster, MemberInfo[] seated, MarketDay day, Delivery delivery)
    {
        var settings = roster.Market.Settings;
        if (settings.Settlement == SettlementRule.Tariff)
        {
            return null;
        }

        var meterOnly = Array.FindAll(seated, member => member.MeterOnly ?? member.Meters is [_, ..]);
        var flows = await forecasts.For(roster.Market, delivery, meterOnly.Select(member => member.Id));

        // A member of an earlier version may have the hedge's name.
        var hedge = seated.Any(member => member.Name == Hedge.MemberName) ? null : await LearnHedge(roster, delivery);
        return new(
            settings.Settlement,
            settings.Price is { } price ? day.Spread(price) : null,
            Array.ConvertAll(meterOnly, member => new MeterOnlyMember(member.Id, flows.GetValueOrDefault(member.Id))),
            hedge is null ? null : new([.. hedge.Limits.Least], [.. hedge.Limits.Most]),
            meterOnly.Any(member => member.MeterOnly is null) ? DoubtSeconds : 0);
    }

    private async Task<Hedge?> LearnHedge(Roster roster, Delivery delivery)
    {
        var forecaster = new Forecaster(MarketDay.Cut(delivery));
        var past = (await totals.Of(roster, new(forecaster.Earliest.ToDateOnly(), forecaster.Latest.ToDateOnly())))
            .ToDictionary(each => each.Day);
        PastValues Errors(bool awarded) => day =>
            past.GetValueOrDefault(day.Date.ToDateOnly()) is { } known && known.HasAwards == awarded
                && known.MetersLessAwards.Length == day.Slots
                ? known.MetersLessAwards
                : null;

        return Hedge.Learn(delivery.ToProducts(), forecaster.Recent(Errors(true)), forecaster.Recent(Errors(false)));
    }
}
