using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Retention;

/// <summary>A member's own data, and its end.</summary>
internal sealed class RetentionRoutes(MemberData data, Anonymiser anonymiser) : IRoutes
{
    private const string ZipType = "application/zip";

    public static void AddTo(IServiceCollection services, ArchiveFolder archive)
    {
        services.AddSingleton(archive).AddHostedService<Housekeeper>();
        services.AddSingleton<RecordPacker>().AddSingleton<Archiver>().AddSingleton<AuctionBooks>();
        services.AddSingleton<MemberData>().AddSingleton<Anonymiser>().AddSingleton<IRoutes, RetentionRoutes>();
    }

    public void Map(RouteGroupBuilder api)
    {
        api.MapGet("/me/data", (string? period, HttpContext context) =>
                Download(context.Market(), context.Member(), period, context.RequestAborted))
            .For(Audience.Member, "getOwnData", "Download all that is stored about you.").Produces<Stream>(contentType: ZipType);

        var member = api.MapGroup("/markets/{market:guid}/members/{member:guid}");
        member.MapGet("/data", Download)
            .For(Audience.Operator, "getMemberData", "Download all that is stored about a member.")
            .Produces<Stream>(contentType: ZipType);
        member.MapPost("/anonymisation", (Guid market, Guid member, Anonymisation? request) =>
                anonymiser.Anonymise(market, member, request?.Statements ?? false))
            .For(Audience.Operator, "anonymiseMember", "Take name, address and metering points from one who has left, for good.");
    }

    private async Task<FileContentHttpResult> Download(Guid market, Guid member, string? period, CancellationToken aborted) =>
        TypedResults.File(await data.Zip(market, member, period, aborted), ZipType, $"member-{member}.zip");
}
