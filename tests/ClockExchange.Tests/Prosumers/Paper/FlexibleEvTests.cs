using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Solvers;
using ClockExchange.Tests.Solvers;

namespace ClockExchange.Tests.Prosumers.Paper;

public sealed class FlexibleEvTests
{
    [Fact]
    public void Answers_are_feasible_and_as_good_as_the_general_solvers()
    {
        var random = new SeededRandom(1);
        for (var draw = 0; draw < 100; draw++)
        {
            var terms = Draw(random, draw % 20 == 0 ? 10 : random.Integer(1, 5));
            terms = draw % 5 == 1 ? Pinned(terms, random) : terms;
            var (ev, prices) = (new Prosumer("ev", new FlexibleEv(terms)), Prices(random, terms));
            var answer = ev.Respond(prices);
            AssertFeasible(terms, answer.Package);
            Near(Miqp.Solve(ev.QueryModel(prices).Model, Deadline.Never).Objective, answer.Utility, 1e-5, $"Draw {draw}.");
        }
    }

    [Fact]
    public void Scip_agrees_where_the_value_is_not_concave()
    {
        var random = new SeededRandom(2);
        for (var draw = 0; draw < 8; draw++)
        {
            var terms = Draw(random, 4);
            terms = terms with { Capacity = 40, DischargeCost = [.. terms.ChargeWorth.Select(worth => worth - 5)] };
            var (ev, prices) = (new Prosumer("ev", new FlexibleEv(terms)), Prices(random, terms));
            Assert.False(ev.Device.IsConvex);
            Near(Scip.Solve(ev.QueryModel(prices).Model).Objective, ev.Respond(prices).Utility, 1e-5, $"Draw {draw}.");
        }
    }

    [Fact]
    public void Limits_are_the_extremes_of_the_feasible_set()
    {
        var random = new SeededRandom(3);
        for (var draw = 0; draw < 30; draw++)
        {
            var terms = draw % 2 == 0 ? Draw(random, 3) : Pinned(Draw(random, 3), random);
            var ev = new FlexibleEv(terms);
            for (var j = 0; j < 6; j++)
            {
                Near(Extreme(terms, j, 1), ev.Limits.Most[j], 1e-7);
                Near(Extreme(terms, j, -1), ev.Limits.Least[j], 1e-7);
            }
        }
    }

    [Fact]
    public void A_full_battery_sells_energy_at_a_loss_to_make_room_for_flexibility()
    {
        double[] none = [0];
        var ev = new FlexibleEv(Draw(new(4), 1) with
        {
            Capacity = 40,
            Initial = 40,
            SlotHours = 0.25,
            ChargeWorth = [30],
            DischargeCost = [30],
            Curvature = none,
            FlexibilityCost = none,
            FlexibilityCurvature = none,
            Discomfort = none,
        });
        Assert.Equal([0, 0], new Prosumer("ev", ev).Respond([25, 1]).Package);
        Near([-20, -80], new Prosumer("ev", ev).Respond([25, 2]).Package, 1e-9);
    }

    private static FlexibleEvTerms Draw(SeededRandom random, int slots)
    {
        bool Chance(double share) => random.Uniform(0, 1) < share;
        double[] Each(double from, double to, double none = 0) =>
            Chance(none)
                ? new double[slots]
                : [.. Enumerable.Range(0, slots).Select(_ => Chance(none / 2) ? 0 : random.Uniform(from, to))];
        var (capacity, worth) = (Chance(0.03) ? 0 : random.Uniform(5, 40), Each(40, 60));
        return new()
        {
            Capacity = capacity,
            Initial = Math.Clamp(random.Uniform(-0.2, 1.2), 0, 1) * capacity,
            SlotHours = Chance(0.5) ? 1 : 0.25,
            ChargeWorth = worth,
            DischargeCost = [.. worth.Zip(Each(-8, 8, none: 0.3), (buying, spread) => buying + spread)],
            Curvature = Each(0.1, 0.3, none: 0.4),
            FlexibilityCost = Each(20, 30),
            FlexibilityCurvature = Each(0.1, 0.3, none: 0.4),
            Target = Each(0, capacity),
            Discomfort = Each(0, 0.5, none: 0.4),
        };
    }

    private static double[] Prices(SeededRandom random, FlexibleEvTerms terms) => random.Uniform(0, 1) < 0.1
        ? [.. terms.ChargeWorth, .. terms.FlexibilityCost]
        : [.. terms.ChargeWorth.Concat(terms.FlexibilityCost).Select(price => price + random.Normal(0, 8))];

    /// <summary>Pins one kind or both to an answer, which often leaves no room at all.</summary>
    private static FlexibleEvTerms Pinned(FlexibleEvTerms terms, SeededRandom random)
    {
        var (package, which) =
            (new Prosumer("ev", new FlexibleEv(terms)).Respond(Prices(random, terms)).Package, random.Integer(1, 3));
        return terms with
        {
            DischargeCost = terms.ChargeWorth,
            PinnedEnergy = which != 1 ? package[..terms.Target.Length] : null,
            PinnedFlexibility = which != 2 ? package[terms.Target.Length..] : null,
        };
    }

    private static void AssertFeasible(FlexibleEvTerms terms, double[] package)
    {
        var slots = terms.Target.Length;
        for (var h = 1; h <= slots; h++)
        {
            var reserve = -terms.SlotHours * package[slots..(slots + h)].Sum();
            Assert.InRange(terms.Initial + package[..h].Sum(), reserve - 1e-7, terms.Capacity - reserve + 1e-7);
            Assert.True(package[slots + h - 1] <= 0);
        }
    }

    /// <summary>From the paper's constraints alone, since the device's own model uses its limits.</summary>
    private static double Extreme(FlexibleEvTerms terms, int product, int sign)
    {
        var model = new Model();
        Linear[] Volumes(double[]? pins, double most) =>
            [.. terms.Target.Select((_, h) => model.Continuous(pins?[h] ?? -1e4, pins?[h] ?? most))];
        var (energy, flexibility) = (Volumes(terms.PinnedEnergy, 1e4), Volumes(terms.PinnedFlexibility, 0));
        foreach (var (h, way) in from h in Enumerable.Range(1, energy.Length) from way in (int[])[-1, 1] select (h, way))
        {
            var state = terms.Initial + Linear.Sum(energy[..h]) + (way * terms.SlotHours * Linear.Sum(flexibility[..h]));
            model.Between(0, state, terms.Capacity);
        }

        model.Gain(sign * energy.Concat(flexibility).ElementAt(product));
        return sign * Highs.Solve(model).Objective;
    }
}
