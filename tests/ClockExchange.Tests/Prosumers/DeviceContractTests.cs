using System.Reflection;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Solvers;
using ClockExchange.Tests.Prosumers.Homes;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Tests.Prosumers;

/// <summary>Holds every kind of device against its own model, solved by SCIP.</summary>
public sealed class DeviceContractTests
{
    private static readonly Dictionary<string, Func<SeededRandom, int, IDevice>> Kinds = new()
    {
        ["trader"] = (random, slots) => new RandomDevices(random, slots).Trader(),
        ["switch"] = (random, slots) => new RandomDevices(random, slots).Switch(),
        ["storage"] = (random, slots) => new RandomDevices(random, slots).Storage(),
        ["flexibility"] = (random, slots) =>
            Any(random, InstanceGenerator.FlexibilityMarket(1 + (slots / 3), 6, random.Integer(0, 999))),
        ["labels"] = (random, _) => Any(random, ScenarioFile.Load(Repository.File("examples/labels.yaml"))),
        ["home"] = (random, slots) => Any(random, new RandomHomes(random).Community(slots, 1)),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Fact]
    public void Every_device_is_drawn()
    {
        var drawn = Kinds.Keys.SelectMany(kind => Draw(kind, 30)).SelectMany(each => WithParts(each.Device)).ToHashSet();
        Assert.All(
            typeof(IDevice).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IDevice))),
            type => Assert.Contains(type, drawn));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void An_answer_is_feasible_and_as_good_as_the_solvers(string kind)
    {
        foreach (var (seed, random, device) in Draw(kind, kind == "storage" ? 250 : 30))
        {
            AssertOptimal(device, Prices(kind, random, device), $"Seed {seed}.");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_mix_is_worth_at_least_the_mean_of_the_answers_or_the_kind_is_right_to_refuse_mixes(string kind)
    {
        var accepted = 0;
        var rightlyRefused = 0;
        foreach (var (seed, random, device) in Draw(kind, 100))
        {
            double[][] answers = [AnyAnswer(kind, random, device), AnyAnswer(kind, random, device)];
            double[] mix = [.. answers[0].Zip(answers[1], (one, other) => (one + other) / 2)];
            if (device.IsConvex)
            {
                Assert.True(device.Value(mix) >= answers.Average(answer => device.Value(answer)) - 1e-6, $"Seed {seed}.");
                accepted++;
            }
            else if (rightlyRefused == 0 && !IsFeasible(device, mix))
            {
                rightlyRefused++;
            }
        }

        Assert.True(accepted >= 5 || (accepted == 0 && rightlyRefused > 0), $"Only {accepted} draws accept mixes.");
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_limits_hold_the_model_and_are_its_extremes_but_for_a_home(string kind)
    {
        foreach (var (seed, random, device) in Draw(kind, 30))
        {
            var j = random.Integer(0, device.Limits.Least.Length - 1);
            foreach (var (sign, limit) in new[] { (1, device.Limits.Most[j]), (-1, device.Limits.Least[j]) })
            {
                var model = new Model();
                var volume = device.AddTo(model)[j];
                model = Without(model, gain: sign * volume);
                var extreme = Scip.Solve(model)[volume];

                // A home adds up its devices' powers, whether or not their states allow all that at once.
                Near(device is Household ? sign * Math.Max(sign * limit, sign * extreme) : extreme, limit, 1e-5, $"Seed {seed}.");
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_store_of_288_slots_is_exact(int seed)
    {
        var draw = new RandomDevices(new(seed), 288);
        var (member, prices) = (new Prosumer("", draw.Storage(discomfort: false)), draw.Prices());
        Near(Highs.Solve(member.QueryModel(prices).Model).Objective, member.Respond(prices).Utility, 1e-7);
    }

    [Fact]
    public void With_discomfort_the_solver_cannot_improve_on_a_store_of_288_slots()
    {
        var store = InstanceGenerator.EnergyMarket(288, 1, seed: 4).Members[0];
        var prices = new RandomDevices(new(4), 288).Prices();
        var answer = store.Respond(prices);
        var (model, package) = store.QueryModel(prices);

        // The solver is left free in a window, since it cannot prove the whole day in a test's time.
        foreach (var h in Enumerable.Range(0, 288).Where(h => h is < 140 or >= 160))
        {
            model.Between(answer.Package[h] - 1e-9, package[h], answer.Package[h] + 1e-9);
        }

        Near(Scip.Solve(model).Objective, answer.Utility, 1e-6);
    }

    [Fact]
    public void A_warm_query_allocates_nothing()
    {
        var (members, package) = (InstanceGenerator.EnergyMarket(24, 20, seed: 1).Members, new double[24]);
        var prices = new RandomDevices(new(1), 24).Prices();
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var member in members)
            {
                member.Answer(prices, package);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    private static void AssertOptimal(IDevice device, double[] prices, string what)
    {
        var member = new Prosumer("", device);
        var answer = member.Respond(prices);
        var model = member.QueryModel(prices).Model;
        var scale = 1 + prices.Select((price, j) => Math.Abs(price) * device.Limits.Largest(j)).Sum();
        Assert.Equal(-1, device.Limits.FirstBreach(answer.Package));
        Near(0, Scip.Solve(model).Objective - answer.Utility, 1e-6 * (scale + Math.Abs(answer.Utility)), what);
        Assert.True(IsFeasible(device, answer.Package), $"{what} The answer is not feasible.");
    }

    private static bool IsFeasible(IDevice device, double[] volumes)
    {
        var model = new Model();
        var package = device.AddTo(model);
        foreach (var (j, volume) in volumes.Index())
        {
            model.Between(volume - 1e-6, package[j], volume + 1e-6);
        }

        // At its default tolerance, which is as wide as the window, HiGHS can reject its own solution.
        using var highs = new Highs(Without(model, gain: 0));
        highs.Set("mip_feasibility_tolerance", 1e-8);
        return highs.Solve().Status == SolveStatus.Optimal;
    }

    /// <summary>An answer to prices that the market could announce.</summary>
    private static double[] AnyAnswer(string kind, SeededRandom random, IDevice device) => new Prosumer("", device).Respond(
        device is Household home
            ? [.. home.Terms.Products.Select(product => product.PriceRange.At(random.Uniform(0, 1)))]
            : Prices(kind, random, device)).Package;

    /// <summary>The same constraints under another objective.</summary>
    private static Model Without(Model model, Linear gain)
    {
        var bare = new Model();
        Linear[] variables =
            [.. model.Columns.Select(column => column.IsBinary ? bare.Binary() : bare.Continuous(column.Least, column.Most))];
        foreach (var row in model.Rows)
        {
            bare.Between(
                row.Least,
                Linear.Sum(row.Variables.Zip(row.Weights, (variable, weight) => weight * variables[variable])),
                row.Most);
        }

        bare.Gain(gain);
        return bare;
    }

    private static IEnumerable<(int Seed, SeededRandom Random, IDevice Device)> Draw(string kind, int count) =>
        from seed in Enumerable.Range(0, count)
        let random = new SeededRandom(seed)
        select (seed, random, Kinds[kind](random, random.Integer(1, 8)));

    private static double[] Prices(string kind, SeededRandom random, IDevice device) =>
        [.. new RandomDevices(random, device.Limits.Least.Length).Prices()
            .Select(price => kind is "home" or "labels" ? price / 100 : price)];

    private static IDevice Any(SeededRandom random, Scenario scenario) =>
        scenario.Members[random.Integer(0, scenario.Members.Length - 1)].Device;

    private static IEnumerable<Type> WithParts(IDevice device) => device.GetType()
        .GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
        .Select(field => field.GetValue(device))
        .OfType<IDevice>()
        .SelectMany(WithParts)
        .Append(device.GetType());
}
