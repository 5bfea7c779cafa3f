using ClockExchange.Server.Retention;
using ClockExchange.Server.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace ClockExchange.Server.Tests.Crashes;

public sealed class FailedWriteTests
{
    [Fact]
    public async Task Each_write_of_an_auction_can_fail_and_nothing_is_lost_or_counts_twice()
    {
        using var folder = new TempFolder();
        var disk = new FaultyDisk();
        await using var exchange = await Exchange.Start(services =>
        {
            // Its writes would be counted among the auction's.
            services.Remove(services.Single(service => service.ImplementationType == typeof(Housekeeper)));
            services.AddSingleton<Database>(_ => new SqliteDatabase(folder.Root, disk.Interceptors));
        });
        using var http = Retrying.Connect(exchange.Url);
        ExchangeClient Connect(string token) => new(http, token, Exchange.Cancellation);
        var village = await Village.Found(Connect(exchange.Token), Connect, Village.Settings with { Rounds = 2 }, size: 2);

        disk.FailAt(0);
        var undisturbed = await new Witness(village, () => { }).Run(Village.Day, together: false);
        var steps = disk.Steps;
        Assert.InRange(steps, 40, 100);

        for (var step = 1; step <= steps; step++)
        {
            disk.FailAt(step);
            Assert.Equal(undisturbed, await new Witness(village, () => { }).Run(Village.Day.AddDays(step), together: false));
            Assert.Equal(step, disk.Failures);
        }
    }

    /// <summary>Fails one step of a write.</summary>
    private sealed class FaultyDisk
    {
        private int steps;
        private int failAt;

        public int Steps => steps;

        public int Failures { get; private set; }

        public IInterceptor[] Interceptors => new WriteSteps { OnStep = Step }.Interceptors;

        public void FailAt(int step)
        {
            steps = 0;
            failAt = step;
        }

        private void Step()
        {
            if (Interlocked.Increment(ref steps) == failAt)
            {
                Failures++;
                throw new SqliteException("disk I/O error", 10);
            }
        }
    }
}
