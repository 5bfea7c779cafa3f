using System.Collections.Concurrent;
using System.Globalization;
using ClockExchange.Server.Feeds;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace ClockExchange.Server.Tests.Feeds;

/// <summary>
/// An exchange with one market, whose every service is a mock on the loopback address. Its clock moves only when told.
/// </summary>
internal sealed class FeedRig : IAsyncDisposable
{
    public const string Key = "secret-key-1234";

    private readonly WebApplication mock;

    private FeedRig(string now)
    {
        Time = new(DateTimeOffset.Parse(now, CultureInfo.InvariantCulture));
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        mock = builder.Build();
        mock.Run(context =>
        {
            Requests.Enqueue(Uri.UnescapeDataString($"{context.Request.Path}{context.Request.QueryString}"));
            return Answer(context);
        });
    }

    public static MarketSettings Hourly { get; } = Village.Firm with { SlotMinutes = 60, Grid = new([0.30], [-1]) };

    public FakeTimeProvider Time { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    public RequestDelegate Answer { get; set; } = Reply("", 500);

    public string Address => mock.Urls.Single();

    public Exchange Exchange { get; private set; } = null!;

    public Village Village { get; private set; } = null!;

    public string Route => $"markets/{Village.Market}";

    public static string Recorded(string file) => File.ReadAllText(Repository.Shared($"files/feeds/{file}"));

    public static RequestDelegate Reply(string body, int status = 200) => context =>
    {
        context.Response.StatusCode = status;
        return body == "" ? Task.CompletedTask : context.Response.WriteAsync(body);
    };

    public static async Task<FeedRig> Start(string now, MarketSettings? market = null, bool isOn = true)
    {
        var rig = new FeedRig(now);
        await rig.mock.StartAsync();
        FeedAccess[] services = [.. FeedAccess.Names.Select(name => FeedAccess.Parse($"{name}={rig.Address}", _ => Key))];
        rig.Exchange = await Exchange.Start(replaced => replaced.AddSingleton<TimeProvider>(rig.Time)
            .AddSingleton(_ => new FeedClient(isOn ? services : [], rig.Time)));
        rig.Village = await Village.Found(rig.Exchange, market ?? Hourly, size: 2);
        return rig;
    }

    public Task<FeedStatus> Set(PriceFeed? prices, SunFeed? sun = null) =>
        Exchange.Operator.Put<FeedStatus>($"{Route}/feeds", new FeedSettings(prices, sun));

    /// <summary>Moves the clock, and makes the attempts that are then due.</summary>
    public async Task<FeedStatus> After(double minutes)
    {
        // Advance would run the server's timers for every second on the way.
        Time.AdjustTime(Time.GetUtcNow().AddMinutes(minutes));
        await Exchange.Server.Services.GetRequiredService<FeedRunner>().RunDue();
        return await Exchange.Operator.Get<FeedStatus>($"{Route}/feeds");
    }

    public Task<Tariff> Tariff(string day) => Exchange.Operator.Get<Tariff>($"{Route}/tariffs/{day}");

    public async Task<ToDo[]> ToDo() => Array.FindAll(
        await Exchange.Operator.Get<ToDo[]>($"{Route}/todo"),
        each => each.Kind is ToDoKind.CheckPriceFeed or ToDoKind.AuctionedOnStandingPrices or ToDoKind.CheckSunFeed);

    public async ValueTask DisposeAsync()
    {
        await Exchange.DisposeAsync();
        await mock.DisposeAsync();
    }
}
