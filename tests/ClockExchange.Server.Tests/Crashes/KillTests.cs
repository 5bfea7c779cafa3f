using System.Globalization;

namespace ClockExchange.Server.Tests.Crashes;

public sealed class KillTests
{
    /// <summary>The variable CLOCKX_KILLS sets the number of kills, such as 100 for the long form.</summary>
    [Fact]
    public async Task The_server_can_be_killed_at_any_moment()
    {
        var kills = int.Parse(Environment.GetEnvironmentVariable("CLOCKX_KILLS") ?? "6", CultureInfo.InvariantCulture);
        using var folder = new TempFolder();
        using var acknowledged = new SemaphoreSlim(0);
        var server = ClockxProcess.Start(folder.Root, "serve", "--urls", "http://127.0.0.1:0");
        try
        {
            var (url, token) = (await server.Await(@"Listening on (\S+)\s"), await server.Await(@"(clockx_\S+)"));
            using var http = Retrying.Connect(url);
            ExchangeClient Connect(string bearer) => new(http, bearer, Exchange.Cancellation);
            var village = await Village.Found(
                Connect(token), Connect, Village.Settings with { Rule = "auto", Rounds = 8 }, size: 6);
            var undisturbed = await new Witness(village, () => { }).Run(Village.Day, together: true);

            var killed = 0;
            var bidding = Task.Run(async () =>
            {
                var auctions = 0;
                while (Volatile.Read(ref killed) < kills)
                {
                    var witness = new Witness(village, () => acknowledged.Release());
                    Assert.Equal(undisturbed, await witness.Run(Village.Day.AddDays(++auctions), together: true));
                }

                return auctions;
            });
            for (var random = new Random(1); killed < kills && !bidding.IsCompleted; Interlocked.Increment(ref killed))
            {
                await Task.WhenAny(bidding, Moment(random, acknowledged));
                server.Dispose();
                server = ClockxProcess.Start(folder.Root, "serve", "--urls", url);
            }

            var finished = await bidding;
            TestContext.Current.TestOutputHelper?.WriteLine($"{killed} kills in {finished} auctions");
        }
        finally
        {
            server.Dispose();
        }
    }

    /// <summary>Mostly in the thick of the bidding, and one time in five while the server starts and recovers.</summary>
    private static async Task Moment(Random random, SemaphoreSlim acknowledged)
    {
        var (early, count) = (random.Next(5) == 0, random.Next(1, 30));
        var delay = random.Next(early ? 2500 : 15);
        while (await acknowledged.WaitAsync(0))
        {
            // Those came before this start.
        }

        for (var i = 0; i < count && !early; i++)
        {
            await acknowledged.WaitAsync(Exchange.Cancellation);
        }

        await Task.Delay(delay, Exchange.Cancellation);
    }
}
