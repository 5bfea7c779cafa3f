using ClockExchange.Server.Access;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace ClockExchange.Server.Api;

/// <summary>Readings of any day, with or without an auction.</summary>
internal sealed class ReadingRoutes(MeteredDays days, ReadingStore store, TimeProvider time) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        var one = api.MapGroup("/markets/{market:guid}");
        one.MapPost("/readings/{day}", Take).For(Audience.Operator, "addDayReadings", "Hand in meter readings of any past day.")
            .WithMetadata(new RequestSizeLimitAttribute(ServerLimits.ReadingsBytes));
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
