using ClockExchange.Server.Access;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace ClockExchange.Server.Api;

/// <summary>Readings of any day, with or without an auction.</summary>
internal sealed class ReadingRoutes(
    MeteredDays days, MemberStore members, ReadingStore store, Uploads uploads, MeterUpload files, TimeProvider time) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        var one = api.MapGroup("/markets/{market:guid}");
        one.MapPost("/readings/{day}", Take).For(Audience.Operator, "addDayReadings", "Hand in meter readings of any past day.")
            .WithMetadata(new RequestSizeLimitAttribute(ServerLimits.ReadingsBytes));
        one.MapPost("/meter-files", TakeFile)
            .For(Audience.Operator, "addMeterFile", "Hand in a portal's export or the grid operator's report, or preview that.")
            .TakesFile(ServerLimits.MeterFileBytes);
        one.MapDelete("/members/{member:guid}/readings/{period}", Delete)
            .For(Audience.Operator, "deleteReadings", "Delete a member's readings of a year, a month or a day.");
    }

    private Task<MeterFileReport> TakeFile(Guid market, [AsParameters] MeterFileQuery query, HttpContext context) =>
        uploads.Receive(context, query.Name, (name, bytes) => files.Take(market, name, bytes, query));

    private async Task<NoContent> Delete(Guid market, Guid member, string period)
    {
        var (first, last) = DayRange.ParsePeriod(period);
        await store.Delete(market, (await members.Get(market, member)).Id, first, last);
        return TypedResults.NoContent();
    }

    private async Task<NoContent> Take(Guid market, string day, MeterReadings sent)
    {
        var roster = await days.Roster(market);
        var settings = roster.Market.Settings;
        var delivery = new MarketDay(settings, Require.Day(day)).Delivery(settings.Grid);
        await store.Store(market, NetReadings.Admit(roster, delivery, settings.PowerLimit, sent.Readings, time.GetUtcNow()));
        return TypedResults.NoContent();
    }
}
