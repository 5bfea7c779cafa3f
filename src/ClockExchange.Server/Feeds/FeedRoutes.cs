using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using ClockExchange.Server.Feeds.Services;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Feeds;

/// <summary>Prices and radiation that come by themselves, or from a file.</summary>
internal sealed class FeedRoutes(
    MarketStore markets,
    MemberStore members,
    FeedStore feeds,
    FeedClient client,
    FeedRunner runner,
    FeedWatch watch,
    FeedFiles files,
    MeterForecasts forecasts,
    Uploads uploads,
    TimeProvider time) : IRoutes
{
    public static void AddTo(IServiceCollection services, IReadOnlyList<FeedAccess> allowed)
    {
        services.AddSingleton(provider => new FeedClient(allowed, provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<FeedStore>().AddSingleton<PriceStore>().AddSingleton<PriceFetcher>().AddSingleton<FeedWatch>();
        services.AddSingleton<FeedRunner>().AddHostedService(provider => provider.GetRequiredService<FeedRunner>());
        services.AddSingleton<FeedFiles>().AddSingleton<IRoutes, FeedRoutes>();
    }

    public void Map(RouteGroupBuilder api)
    {
        var one = api.MapGroup("/markets/{market:guid}");
        one.MapGet("/feed-sources", Sources)
            .For(Audience.Operator, "listFeedSources", "List where prices and radiation can come from.");
        one.MapGet("/feeds", Status).For(Audience.Operator, "getFeeds", "Read a market's feeds, and how they are doing.");
        one.MapPut("/feeds", Set).For(Audience.Operator, "setFeeds", "Replace a market's feeds. One that is left out is off.");
        one.MapPost("/feeds/fetch", Fetch).For(Audience.Operator, "fetchFeeds", "Fetch what is lacking now.");
        one.MapPost("/price-files", (Guid market, HttpContext context, [AsParameters] FeedFileQuery query) =>
                Upload(market, context, query, files.TakePrices))
            .For(Audience.Operator, "addPriceFile", "Upload day-ahead prices.").TakesFile(ServerLimits.FeedFileBytes);
        one.MapPost("/sun-files", (Guid market, HttpContext context, [AsParameters] FeedFileQuery query) =>
                Upload(market, context, query, files.TakeRadiation))
            .For(Audience.Operator, "addSunFile", "Upload radiation.").TakesFile(ServerLimits.FeedFileBytes);
        one.MapGet("/sun/{day}", Sun)
            .For(Audience.Operator, "getSunForecast", "Read a day's radiation, and each roof's forecast.");
    }

    private async Task<FeedSourceInfo[]> Sources(Guid market)
    {
        await markets.Get(market);
        return
        [
            new(FeedSource.File, "File", IsOn: true, []),
            .. FeedService.All.Select(
                service => new FeedSourceInfo(service.Source, service.Name, client.IsOn(service.Source), service.Areas)),
        ];
    }

    private async Task<FeedStatus> Status(Guid market) => await watch.Status(await markets.Get(market));

    private async Task<FeedStatus> Set(Guid market, FeedSettings settings)
    {
        var terms = (await markets.Get(market)).Settings;
        var checks = new FeedChecks(client, terms, Schedule.Today(terms, time.GetUtcNow()));
        await feeds.Set(market, checks.Admit(settings, await feeds.Settings(market)), time.GetUtcNow());
        return await Status(market);
    }

    private async Task<FeedStatus> Fetch(Guid market)
    {
        await runner.RunNow(market);
        return await Status(market);
    }

    private async Task<FeedFileReport> Upload(
        Guid market, HttpContext context, FeedFileQuery query, Func<MarketInfo, FeedFile, Task<FeedFileReport>> take)
    {
        var info = await markets.Get(market);
        var options = query.Options();
        return await uploads.Receive(
            context, query.Name, (name, bytes) => take(info, new(name, bytes, options, query.Preview ?? false)));
    }

    private async Task<SunForecast> Sun(Guid market, string day) =>
        await forecasts.Roofs(await markets.Get(market), Require.Day(day), await members.List(market));
}
