using ClockExchange.Server.Access;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Networks;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Api;

/// <summary>Markets and their members.</summary>
internal sealed class MarketRoutes(
    MarketStore markets,
    MemberStore members,
    MemberRemoval removal,
    MarketNetworks networks,
    Tokens tokens,
    RuleBook rules,
    TimeProvider time) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/markets", (Delegate)List).For(Audience.Operator, "listMarkets", "List the markets.");
        api.MapPost("/markets", Create).For(Audience.OperatorOfAll, "createMarket", "Create a market.");

        var one = api.MapGroup("/markets/{market:guid}");
        one.MapGet("", markets.Get).For(Audience.Operator, "getMarket", "Read a market's settings.");
        one.MapPut("", Update).For(Audience.Operator, "updateMarket", "Replace a market's settings, from its next auction on.");
        one.MapGet("/members", ListMembers).For(Audience.Operator, "listMembers", "List the members.");
        one.MapPost("/members", Enrol).For(Audience.Operator, "enrolMember", "Enrol a member, and get its token.");

        var member = one.MapGroup("/members/{member:guid}");
        member.MapGet("", members.Get).For(Audience.Operator, "getMember", "Read a member's settings.");
        member.MapPut("", UpdateMember)
            .For(Audience.Operator, "updateMember", "Replace a member's settings, from the next auction on.");
        member.MapDelete("", Remove).For(Audience.Operator, "removeMember", "Remove a member, and revoke its tokens.");
    }

    private async Task<MarketInfo[]> List(HttpContext context) => context.Caller().Market is { } own
        ? [await markets.Get(own)]
        : [.. (await markets.List()).OrderBy(market => market.Settings.Name, StringComparer.Ordinal)];

    private async Task<Created<MarketInfo>> Create(MarketSettings settings)
    {
        settings = settings with { Name = settings.Name.Trim() };
        MarketChecks.Check(settings, rules);
        var market = new MarketInfo(Guid.CreateVersion7(), settings, Schedule.NextStart(settings, time.GetUtcNow()));
        await markets.Add(market);
        return TypedResults.Created($"/api/v1/markets/{market.Id}", market);
    }

    private async Task<MarketInfo> Update(Guid market, MarketSettings settings)
    {
        settings = settings with { Name = settings.Name.Trim() };
        MarketChecks.Check(settings, rules);
        var before = await markets.Get(market);
        foreach (var member in before.Settings.SlotMinutes == settings.SlotMinutes ? [] : await members.List(market))
        {
            MarketDay.Check($"In the tariff of {member.Name}, ", member.Tariff ?? settings.Grid, settings);
        }

        // A start that is due stays due.
        var sameTime = (before.Settings.DailyAt, before.Settings.TimeZone) == (settings.DailyAt, settings.TimeZone);
        var after = new MarketInfo(
            market, settings, sameTime ? before.NextStart : Schedule.NextStart(settings, time.GetUtcNow()));
        await markets.Update(after);
        return after;
    }

    private async Task<MemberInfo[]> ListMembers(Guid market) => await members.List((await markets.Get(market)).Id);

    private async Task<Created<Enrolment>> Enrol(Guid market, MemberSettings settings)
    {
        settings = settings with { Name = settings.Name.Trim() };
        MarketChecks.Check(settings, (await markets.Get(market)).Settings);
        var member = settings.For(Guid.CreateVersion7());
        await networks.RequireBuses(market, member);
        var (token, hash) = tokens.Make(market, member.Id);
        await members.Enrol(market, member, token, hash);
        return TypedResults.Created(
            $"/api/v1/markets/{market}/members/{member.Id}", new Enrolment(member.Id, member.Name, token.Token!));
    }

    private async Task<MemberInfo> UpdateMember(Guid market, Guid member, MemberSettings settings)
    {
        settings = settings with { Name = settings.Name.Trim() };
        MarketChecks.Check(settings, (await markets.Get(market)).Settings);
        var before = await members.Get(market, member);
        var changed = (settings with { Meters = settings.Meters ?? before.Meters, Bus = settings.Bus ?? before.Bus }).For(member);
        await networks.RequireBuses(market, changed.Bus is null ? [] : [changed]);
        await members.Update(market, changed);
        return changed;
    }

    private async Task<NoContent> Remove(Guid market, Guid member)
    {
        await removal.Remove(market, member);
        return TypedResults.NoContent();
    }
}
