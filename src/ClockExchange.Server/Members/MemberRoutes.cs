using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Networks;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Members;

/// <summary>Members from a spreadsheet, and their invitations.</summary>
internal sealed class MemberRoutes(
    MemberStore members, MarketNetworks networks, MeteredDays days, Invitations invitations, Uploads uploads) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        var one = api.MapGroup("/markets/{market:guid}");
        one.MapPost("/member-files", Import)
            .For(Audience.Operator, "importMembers", "Add and change members from a spreadsheet, or preview that.")
            .TakesFile(ServerLimits.MemberFileBytes);
        one.MapPost("/members/{member:guid}/invitation", Invite)
            .For(Audience.Operator, "inviteMember", "Make an invitation that works once, in place of any earlier one.");
    }

    /// <summary>It lies outside the API, whose every route needs the token that this one gives.</summary>
    public static void MapAcceptance(IEndpointRouteBuilder site) => site
        .MapPost("/invitations", (InvitationCode sent, Invitations invitations) => invitations.Accept(sent.Code))
        .WithName("acceptInvitation").WithTags("Everyone").WithSummary("Trade an invitation for a token. It needs no token.");

    private static UploadEffect Effect(Roster roster, MemberInfo member)
    {
        static string Text(MemberInfo each) =>
            StoredValues.Json(each with { Meters = [.. (each.Meters ?? []).Order(StringComparer.Ordinal)] });

        if (roster.ById.GetValueOrDefault(member.Id) is not { } before)
        {
            return UploadEffect.Added;
        }

        return Text(before) == Text(member) ? UploadEffect.Unchanged : UploadEffect.Changed;
    }

    private async Task<Invitation> Invite(Guid market, Guid member) =>
        await invitations.Renew(market, (await members.Get(market, member)).Id);

    private Task<MemberFileReport> Import(Guid market, string? name, bool? preview, HttpContext context) =>
        uploads.Receive(context, name, (file, bytes) => Revisions.Retry(async () =>
        {
            var roster = await days.Roster(market);
            var reader = new MemberListReader(file, bytes, roster);
            var listed = reader.Read().ConvertAll(each => new ListedMember(each.Line, Effect(roster, each.Member), each.Member));
            await networks.RequireBuses(market, listed.Where(each => each.Effect != UploadEffect.Unchanged).Select(each => each.Member));
            var report = new MemberFileReport(Stored: false, [.. listed], reader.Warnings);
            return preview is true ? report : await Store(roster, report);
        }));

    private async Task<MemberFileReport?> Store(Roster roster, MemberFileReport report)
    {
        var byEffect = report.Members.ToLookup(each => each.Effect, each => each.Member);
        MemberInfo[] added = [.. byEffect[UploadEffect.Added]];
        MemberInfo[] changed = [.. byEffect[UploadEffect.Changed]];
        var invited = added.ToDictionary(member => member.Id, member => invitations.Make(roster.Id, member.Id));
        if (added.Length + changed.Length > 0
            && !await members.SaveAll(roster, added, changed, [.. invited.Values.Select(each => each.Row)]))
        {
            return null;
        }

        var listed = report.Members
            .Select(each => each with { Invitation = invited.GetValueOrDefault(each.Member.Id).Invitation });
        return report with { Stored = true, Members = [.. listed] };
    }
}
