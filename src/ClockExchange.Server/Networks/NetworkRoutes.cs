using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Networks;

/// <summary>A market's feeder and limits. They are for the operator alone, since they tell where members live.</summary>
internal sealed class NetworkRoutes(MarketNetworks networks, Uploads uploads) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        var one = api.MapGroup("/markets/{market:guid}/network");
        one.MapGet("", (Guid market) => networks.Describe(market))
            .For(Audience.Operator, "getNetwork", "Read the network's limits and buses, and what is left to mend.");
        one.MapPut("", networks.SetLimits).For(Audience.Operator, "setNetworkLimits", "Replace the network's limits.");
        one.MapPost("/feeder", SetFeeder).For(Audience.Operator, "setFeeder", "Upload the feeder, as pandapower writes it, in place of any earlier one.")
            .TakesFile(ServerLimits.FeederBytes);
        one.MapDelete("", Remove).For(Audience.Operator, "removeNetwork", "Remove the feeder and the limits.");
    }

    private Task<NetworkInfo> SetFeeder(Guid market, string? name, HttpContext context) =>
        uploads.Receive(context, name, (file, bytes) => networks.SetFeeder(market, file, bytes));

    private async Task<NoContent> Remove(Guid market)
    {
        await networks.Remove(market);
        return TypedResults.NoContent();
    }
}
