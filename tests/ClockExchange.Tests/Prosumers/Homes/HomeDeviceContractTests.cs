using ClockExchange.Prosumers.Homes;
using ClockExchange.Tests.Prosumers.Homes.Physics;

namespace ClockExchange.Tests.Prosumers.Homes;

/// <summary>Holds every kind of home device, alone and among others, against physics that are written apart from the planner.</summary>
public sealed class HomeDeviceContractTests
{
    /// <summary>The share of a cost by which solvers may differ.</summary>
    private const double Tolerance = 5e-6;

    private static readonly int Times = int.TryParse(Environment.GetEnvironmentVariable("CLOCKX_FUZZ_TIMES"), out var times) ? times : 1;

    public static TheoryData<string> Kinds => [.. DevicePhysics.All.Select(physics => physics.Kind.Name)];

    [Fact]
    public void Every_device_has_its_physics() => Assert.Equal(
        typeof(HomeDevice).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(HomeDevice)) && !type.IsAbstract)
            .Select(type => type.Name).Order(),
        DevicePhysics.All.Select(physics => physics.Kind.Name).Order());

    [Theory]
    [MemberData(nameof(Kinds))]
    public void An_answer_can_be_run_and_is_as_good_as_the_solvers(string kind) => ForHomes(kind, 45, (draw, home, what) =>
    {
        var quote = draw.Quote();
        var package = new double[home.Terms.Slots];
        var gap = home.Answer(quote, package);
        Assert.Equal(-1, home.Limits.FirstBreach(package));
        ReplayedDay.Check(home, home.Schedule(package), package, what);
        ReplayedDay.Check(home, home.PlanAlone(), new double[package.Length], what);

        // A household warns exactly if some wish cannot be met.
        var best = HomeOracle.BestUtility(home.Terms, quote);
        Assert.True(best is null != home.Warnings.IsEmpty, $"{what} {string.Join(' ', home.Warnings)}");
        if (best is { } utility)
        {
            Assert.True(gap == 0, $"{what} The gap is {gap}.");
            Near(utility, home.ValueOfAnswer(package) - quote.Cost(package), Tolerance, what);
        }

        return best is not null;
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_home_that_accepts_mixes_runs_them_at_no_loss(string kind) => ForHomes(kind, 100, (draw, home, what) =>
    {
        if (home.IsConvex)
        {
            double[][] offers = [home.Alone.Offer(home.Terms.Products), new double[home.Terms.Slots], new double[home.Terms.Slots]];
            Array.ForEach(offers[1..], offer => home.Answer(draw.InRange().AsSpan(), offer));
            double[] mix = [.. offers[0].Select((_, h) => offers.Average(offer => offer[h]))];
            Assert.True(home.Value(mix) >= offers.Average(offer => home.Value(offer)) - Tolerance, what);
            ReplayedDay.Check(home, home.Schedule(mix), mix, what);
        }

        return home.IsConvex;
    }, leastShare: 0.05);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_day_that_comes_as_expected_runs_as_planned_and_any_day_within_physics(string kind) => ForHomes(kind, 40, (_, home, what) =>
    {
        var plan = home.PlanAlone();
        var followed = RealDay.Follow(home.Terms, plan);
        foreach (var day in new[] { followed, RealDay.Unaided(home.Terms, plan) })
        {
            var replay = new ReplayedDay(home.Terms, day, isExcused: _ => true, what);
            replay.CheckDevices();
            replay.CheckBill(new double[day.Meter.Length]);
        }

        // A plan may turn solar down to make room for a store, which no controller would.
        var curtails = plan.Devices.Any(each => each.Device is Generator full && full.Energy.Sum() + each.Flows.Sum() > Tolerance);
        if (!curtails)
        {
            Near(plan.Meter, followed.Meter, DevicePhysics.Slack, what);
        }

        return !curtails;
    });

    /// <summary>A check returns whether it applied, and must do so for a share of the homes.</summary>
    private static void ForHomes(string kind, int count, Func<EquippedHomes, Household, string, bool> check, double leastShare = 0.4)
    {
        var position = Array.FindIndex(DevicePhysics.All, physics => physics.Kind.Name == kind);
        var applied = 0;
        foreach (var seed in Enumerable.Range(100_000 * position, count * Times))
        {
            var draw = new EquippedHomes(seed);
            if (EquippedHomes.Build(draw.Terms(chanceOfOthers: seed % 3 * 0.25, DevicePhysics.All[position])) is { } home)
            {
                applied += check(draw, home, $"Seed {seed}.") ? 1 : 0;
            }
        }

        Assert.InRange(applied, leastShare * count * Times, count * Times);
    }
}
