using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;
using ClockExchange.Tests.Prosumers.Homes.Physics;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes;

public sealed class HouseholdTests
{
    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 4)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void An_answer_is_the_optimum_of_the_model_at_any_prices(int batch) => ForHomes(batch, 60, (random, home, what) =>
    {
        var wild = random.Uniform(0, 1) < 0.5;
        var prices = wild
            ? [.. home.Terms.Products.Select(_ => Math.Round(random.Uniform(-0.3, 0.5), 1))]
            : InRange(random, home);
        var member = new Prosumer("home", home);
        var response = member.Respond(prices);
        Near(
            Scip.Solve(member.QueryModel(prices).Model, "numerics/feastol = 1e-8", out _).Objective,
            response.Utility,
            2e-6,
            what);
        Assert.Equal(-1, home.Limits.FirstBreach(response.Package));
        ReplayedDay.Check(home, home.Schedule(response.Package), response.Package, what);
    });

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_smaller_model_has_the_same_optimum_within_the_bands(int batch) => ForHomes(batch, 40, (random, home, what) =>
    {
        var prices = InRange(random, home);
        var model = new Model();
        var package = home.AddWithinBands(model);
        model.Gain(-Linear.Sum(package.Select((volume, h) => prices[h] * volume)));
        Near(Highs.Solve(model).Objective, new Prosumer("home", home).Respond(prices).Utility, 2e-6, what);
    });

    [Theory]
    [MemberData(nameof(Batches))]
    public void A_home_that_accepts_mixes_runs_them_at_no_loss(int batch) => ForHomes(batch, 150, (random, home, what) =>
    {
        if (home.IsConvex)
        {
            var member = new Prosumer("home", home);
            double[][] offers =
                [home.Alone.Offer(home.Terms.Products), .. new int[3].Select(_ => member.Respond(InRange(random, home)).Package)];
            double[] mix = [.. offers[0].Select((_, h) => offers.Average(offer => offer[h]))];
            Assert.True(home.Value(mix) >= offers.Average(offer => home.Value(offer)) - 1e-6, what);
            ReplayedDay.Check(home, home.Schedule(mix), mix, what);
        }
    });

    [Theory]
    [MemberData(nameof(Batches))]
    public void The_registered_plan_is_worth_exactly_what_it_costs_alone(int batch) => ForHomes(batch, 40, (_, home, what) =>
    {
        var plan = home.PlanAlone();
        var offer = home.Alone.Offer(home.Terms.Products);
        ReplayedDay.Check(home, plan, new double[offer.Length], what);
        Near(home.Alone.Worth(home.Terms.Products, offer), home.Value(offer) + plan.SupplierCost + plan.Discomfort, 2e-6, what);
    });

    [Fact]
    public void At_a_negative_export_price_a_full_battery_leaves_solar_curtailed()
    {
        var plan =
            Home(4, new(-0.1, 0.3), new Generator("solar", [3, 3, 3, 3]), new Battery("battery", 5, 5, 0.9, 5, 5)).PlanAlone();
        Assert.Equal([0, 0, 0, 0], plan.Meter);
        Assert.All(plan.Devices, device => Assert.Equal([0, 0, 0, 0], device.Flows));
    }

    [Fact]
    public void With_all_prices_zero_a_battery_rests()
    {
        var plan = Home(4, new(0, 0), new Load("load", [1, 1, 1, 1]), new Battery("battery", 5, 5, 0.9, 2, 2)).PlanAlone();
        Assert.Equal([0, 0, 0, 0], plan.Devices[1].Flows);
    }

    [Fact]
    public void A_battery_below_its_floor_recovers_with_a_warning()
    {
        var home = Home(4, new(0, 0.3), new Battery("battery", 10, 2, 1, Initial: 0, Final: 0, Floor: 3));
        Assert.Equal([2, 3, 3, 3], home.PlanAlone().Devices[0].States!);
        Assert.Contains("below its floor", Assert.Single(home.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void An_ev_that_wants_too_much_gets_what_it_can_and_its_next_visit_starts_afresh()
    {
        var home = Home(6, new(0, 0.3), new ElectricVehicle("ev", 11, 1, [new(0, 2, 40), new(5, 6, 5)]));
        Near([11, 11, 0, 0, 0, 5], home.PlanAlone().Meter, 1e-9);
        Assert.Contains("a shortfall of 18 kWh", Assert.Single(home.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Heating_comes_before_the_ev_on_a_narrow_connection()
    {
        // Holding 20 °C against 0 °C takes 20 × 0.3 / 3 = 2 kW.
        HomeDevice[] devices =
            [new ElectricVehicle("ev", 11, 1, [new(0, 2, 20)]), new HeatPump("heat", 3, 3, 0.3, 20, [0, 0], 20, 22, 20, 20)];
        var home = new Household(Terms(2, new(0, 0.3), devices) with { ImportLimit = 7 });
        Near([2, 2], home.PlanAlone().Devices[1].Flows, 1e-6);
        Assert.Contains("can get only 10 kWh", Assert.Single(home.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_load_above_the_connection_is_refused() => Assert.Contains(
        "in slot 2 the load takes 9 kW",
        Assert.Throws<NoScheduleException>(
            () => new Household(Terms(2, new(0, 0.3), new Load("load", [1, 9])) with { ImportLimit = 7 })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_home_does_not_resell_its_suppliers_energy() =>
        Assert.Equal([0, 0], new Prosumer("home", Home(2, new(0.1, 0.3), new Load("load", [1, 2]))).Respond([5, 5]).Package);

    internal static void AssertRuns(Household home, HouseholdPlan plan, IReadOnlyList<double> package, string what) =>
        ReplayedDay.Check(home, plan, package, what);

    private static void ForHomes(int batch, int count, Action<SeededRandom, Household, string> check)
    {
        foreach (var seed in Enumerable.Range(1000 * batch, count))
        {
            var random = new SeededRandom(seed);
            var homes = new RandomHomes(random);
            check(random, homes.Home(homes.Day(random.Integer(1, 10))), $"Seed {seed}.");
        }
    }

    private static double[] InRange(SeededRandom random, Household home) =>
        [.. home.Terms.Products.Select(product =>
            product.PriceRange.Clamp(product.Band.Low + (random.Uniform(-0.2, 1.2) * product.Band.Width)))];

    private static Household Home(int slots, PriceBand tariff, params HomeDevice[] devices) => new(Terms(slots, tariff, devices));

    private static HouseholdTerms Terms(int slots, PriceBand tariff, params HomeDevice[] devices) => new(
        [.. Enumerable.Range(0, slots).Select(h => new Product("energy", h, tariff))], 1, [.. Enumerable.Repeat(tariff, slots)],
        [.. devices]);
}
