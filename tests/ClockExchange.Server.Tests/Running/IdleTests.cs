using System.Collections.Concurrent;
using ClockExchange.ClusterRig;
using ClockExchange.Server.Running;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Running;

public sealed class IdleTests
{
    private const int Open = 80;

    [Fact]
    public async Task A_second_wakes_only_a_few_open_auctions_and_after_a_restart_each_keeps_its_deadline()
    {
        var time = new FakeTimeProvider();
        var asked = new ConcurrentQueue<Guid>();
        await using var exchange = await Start(services => services
            .AddSingleton<TimeProvider>(time)
            .AddSingleton<LocalOwners>()
            .AddSingleton<IAuctionOwners>(provider => new CountedOwners(provider.GetRequiredService<LocalOwners>(), asked)));
        var villages = new List<Village>();
        for (var i = 0; i < Open; i++)
        {
            villages.Add(await (await Village.Found(exchange, size: 1)).Start());
        }

        await exchange.Restart(() =>
        {
            time.Advance(TimeSpan.FromSeconds(100));
            asked.Clear();
        });

        await Daemon.Until("the first are woken", () => Task.FromResult(!asked.IsEmpty));
        foreach (var village in villages)
        {
            Assert.Equal(village.Auction, (await village[0].Get<AuctionInfo>($"markets/{village.Market}/auctions/open")).Id);
        }

        Assert.InRange(asked.Count, 1, Open / 2);
        time.Advance(TimeSpan.FromSeconds(181));
        await Daemon.Until("all are woken", () => Task.FromResult(asked.Distinct().Count() == Open));
        await Task.WhenAll(villages.Select(village => village.Progress()));
        time.Advance(TimeSpan.FromSeconds(19));
        foreach (var village in villages)
        {
            Assert.Equal(Phase.Cancelled, (await village.Query(0, after: 0)).Status);
        }
    }

    [Fact]
    public async Task A_clock_that_is_set_past_a_deadline_ends_the_sleep()
    {
        var time = new SettableClock();
        await using var exchange = await Start(time);
        var village = await (await Village.Found(exchange, Village.Settings with { RegistrationSeconds = 3000 })).Start();
        await village.Register(0);

        time.Shift = TimeSpan.FromHours(1);

        Assert.Equal(Phase.Bidding, (await village.Query(0, after: 0)).Status);
    }

    /// <summary>Its timers take no notice of the shift, like those of a real machine.</summary>
    private sealed class SettableClock : TimeProvider
    {
        public TimeSpan Shift { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Shift;
    }

    private sealed class CountedOwners(IAuctionOwners owners, ConcurrentQueue<Guid> asked) : IAuctionOwners
    {
        public IAuctionOwner Of(Guid auction)
        {
            asked.Enqueue(auction);
            return owners.Of(auction);
        }
    }
}
