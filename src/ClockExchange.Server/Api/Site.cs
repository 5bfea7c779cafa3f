using System.Text.Json.Serialization;
using ClockExchange.Server.Access;
using ClockExchange.Server.Homes;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Members;
using ClockExchange.Server.Pages;
using Microsoft.Net.Http.Headers;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace ClockExchange.Server.Api;

/// <summary>All that is served over HTTP. It reaches auctions only through the stores and their owners.</summary>
internal static class Site
{
    public static void AddSite(this IServiceCollection services)
    {
        services.AddRoutingCore().AddOpenApi(ApiDocument.Describe);
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => Wire.Configure(json.SerializerOptions, JsonUnmappedMemberHandling.Disallow));
        services.Configure<KestrelServerOptions>(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ServerLimits.BodyBytes;
        });
        services.AddSingleton<Tokens>().AddSingleton<Gate>().AddSingleton<ProblemResponses>().AddSingleton<LongPoll>();
        services.AddSingleton<IRoutes, TokenRoutes>().AddSingleton<IRoutes, MarketRoutes>().AddSingleton<IRoutes, TariffRoutes>();
        services.AddSingleton<IRoutes, AuctionRoutes>().AddSingleton<IRoutes, BiddingRoutes>();
        services.AddMonthRoutes();
        services.AddSingleton<MemberRemoval>();
        services.AddSingleton<MemberPrices>().AddSingleton<IRoutes, HomeRoutes>();
    }

    public static void MapSite(this WebApplication app)
    {
        app.Use(PageRoutes.Protect);
        app.Use(app.Services.GetRequiredService<ProblemResponses>().InvokeAsync);
        app.UseRouting();
        app.Use(app.Services.GetRequiredService<Gate>().InvokeAsync);
        app.Use(RequireUtf8);
        app.MapApiDocument();
        app.MapPages();
        MemberRoutes.MapAcceptance(app);
        var api = app.MapGroup("/api/v1");
        foreach (var routes in app.Services.GetServices<IRoutes>())
        {
            routes.Map(api);
        }
    }

    /// <summary>The framework would take a character set that it does not know for a fault of its own.</summary>
    private static Task RequireUtf8(HttpContext context, RequestDelegate next) =>
        MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var type) && type.Charset.HasValue
            && !type.Charset.Equals("utf-8", StringComparison.OrdinalIgnoreCase)
            && context.GetEndpoint()?.Metadata.GetMetadata<FileBody>() is null
            ? throw new BadHttpRequestException("The body is not UTF-8.", StatusCodes.Status415UnsupportedMediaType)
            : next(context);
}
