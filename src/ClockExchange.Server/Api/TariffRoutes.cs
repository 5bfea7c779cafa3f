using ClockExchange.Server.Access;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Api;

/// <summary>Prices for a single date, such as those of a day-ahead market, in place of the standing ones.</summary>
internal sealed class TariffRoutes(MarketStore markets, MemberStore members) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        var grid = api.MapGroup("/markets/{market:guid}/tariffs/{day}");
        grid.MapGet("", (Guid market, string day) => Get(market, null, day))
            .For(Audience.Operator, "getGridTariff", "Read the grid's prices for one date.");
        grid.MapPut("", (Guid market, string day, Tariff tariff) => Set(market, null, day, tariff))
            .For(Audience.Operator, "setGridTariff", "Set the grid's prices for one date.");
        grid.MapDelete("", (Guid market, string day) => Set(market, null, day, null))
            .For(Audience.Operator, "removeGridTariff", "Go back to the grid's standing prices for one date.");

        var own = api.MapGroup("/markets/{market:guid}/members/{member:guid}/tariffs/{day}");
        own.MapGet("", (Guid market, Guid member, string day) => Get(market, member, day))
            .For(Audience.Operator, "getMemberTariff", "Read a member's tariff for one date.");
        own.MapPut("", (Guid market, Guid member, string day, Tariff tariff) => Set(market, member, day, tariff))
            .For(Audience.Operator, "setMemberTariff", "Set a member's tariff for one date.");
        own.MapDelete("", (Guid market, Guid member, string day) => Set(market, member, day, null))
            .For(Audience.Operator, "removeMemberTariff", "Go back to a member's standing tariff for one date.");
    }

    private async Task<Tariff> Get(Guid market, Guid? member, string day) => Require.Found(
        (await markets.Tariffs(market, Require.Day(day))).GetValueOrDefault(await Holder(market, member)),
        "tariff for that date");

    private async Task<NoContent> Set(Guid market, Guid? member, string day, Tariff? tariff)
    {
        var date = Require.Day(day);
        if (tariff is not null)
        {
            _ = new MarketDay((await markets.Get(market)).Settings, date).Spread("", tariff);
        }

        await markets.SetTariff(market, await Holder(market, member), date, tariff);
        return TypedResults.NoContent();
    }

    private async Task<Guid> Holder(Guid market, Guid? member) =>
        member is { } id ? (await members.Get(market, id)).Id : (await markets.Get(market)).Id;
}
