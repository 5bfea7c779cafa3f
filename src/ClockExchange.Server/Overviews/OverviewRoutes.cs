using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Overviews;

/// <summary>What the pages open on.</summary>
internal sealed class OverviewRoutes(OverviewReader overviews, Checklist checklist) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me/overview/{period}", (string period, HttpContext context) =>
                overviews.Read(context.Market(), period, context.Member()))
            .For(Audience.Member, "getOwnOverview", "Read your saving and your kWh in a year, a month or a day.");

        var one = api.MapGroup("/markets/{market:guid}");
        one.MapGet("/overview/{period}", (Guid market, string period) => overviews.Read(market, period, member: null))
            .For(Audience.Operator, "getOverview", "Read the saving and the kWh of all members in a year, a month or a day.");
        one.MapGet("/calendar/{month}", (Guid market, string month) => checklist.Calendar(market, DayRange.ParseMonth(month)))
            .For(Audience.Operator, "getCalendar", "See which readings a month lacks.");
        one.MapGet("/todo", checklist.ToDo).For(Audience.Operator, "listToDo", "List what needs doing.");
    }
}
