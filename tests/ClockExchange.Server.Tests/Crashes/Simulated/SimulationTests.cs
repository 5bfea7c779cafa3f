using System.Globalization;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>CLOCKX_CRASHES sets the number of crashes, and CLOCKX_CRASH_SEED the first seed.</summary>
public sealed class SimulationTests(ServerServices server, ITestOutputHelper output) : IClassFixture<ServerServices>
{
    [Fact]
    public void Whatever_fails_nothing_acknowledged_is_lost_nothing_counts_twice_and_the_books_balance()
    {
        var calm = Play(seed: 0, withFaults: false).Summary;
        var struck = new List<Fault>();
        var firstSeed = Setting("CLOCKX_CRASH_SEED", 1);
        var seed = firstSeed;
        for (; struck.Count(IsCrash) < Setting("CLOCKX_CRASHES", 300); seed++)
        {
            Run? run = null;
            var failure = Xunit.Record.Exception(() => Assert.Equal(calm, (run = Play(seed)).Summary));
            Assert.True(failure is null, $"Replay this with CLOCKX_CRASH_SEED={seed}.\n{failure}");
            struck.AddRange(run!.Faults.Select(each => each.Fault));
        }

        output.WriteLine($"{seed - firstSeed} runs: {string.Join(", ", struck.CountBy(fault => fault).OrderBy(each => each.Key))}");
        Assert.Equal(Enum.GetValues<Fault>(), struck.Distinct().Order());
    }

    [Fact]
    public void A_seed_replays_the_same_faults_at_the_same_moments()
    {
        var first = Play(seed: 7).Faults;

        Assert.Equal(first, Play(seed: 7).Faults);
        Assert.NotEqual(first, Play(seed: 8).Faults);
    }

    [Theory]
    [InlineData(typeof(HastyStore), "An acknowledged")]
    [InlineData(typeof(TearingStore), "An upload was left")]
    public void A_planted_fault_that_a_calm_run_does_not_show_is_found(Type planted, string finding)
    {
        Database Store(SimulatedCluster cluster, SimulatedNode node) => (Database)Activator.CreateInstance(planted, cluster, node)!;
        Play(seed: 0, withFaults: false, Store);

        var failures = Enumerable.Range(1, 10).Select(seed => Xunit.Record.Exception(() => Play(seed, withFaults: true, Store)));

        Assert.Contains(failures, failure => failure?.Message.StartsWith(finding, StringComparison.Ordinal) is true);
    }

    private static bool IsCrash(Fault fault) => fault is Fault.CrashInWrite or Fault.CrashBetweenWrites;

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : otherwise;

    private Run Play(int seed, bool withFaults = true, Func<SimulatedCluster, SimulatedNode, Database>? store = null)
    {
        var loop = new EventLoop(seed, CommunityStory.Start);
        using var cluster = new SimulatedCluster(loop, server, store ?? ((all, node) => new SimulatedStore(all, node)));
        var story = new CommunityStory(cluster);
        var summary = loop.Run(cluster.Callers.Start(async () =>
        {
            await cluster.Database.Migrate();
            await story.Play(withFaults);
            return await new StoryChecks(cluster, story).Run();
        }));
        return new(summary, cluster.Faults.Struck);
    }

    private sealed record Run(string Summary, List<(DateTimeOffset At, Fault Fault)> Faults);
}
