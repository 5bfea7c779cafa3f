using ClockExchange.Auto;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Core.Auto;

/// <summary>Holds the match's own solvers against HiGHS.</summary>
public sealed class MatchTests
{
    [Fact]
    public void The_interior_point_finds_the_optimum_and_prices_that_prove_it()
    {
        foreach (var seed in Enumerable.Range(0, 200))
        {
            var (menus, ranges) = Draw(seed, mixing: 1);
            var selection = MixProgram.Solve(menus, ranges, 1e-11, TestContext.Current.CancellationToken);
            var optimum = Optimum(menus, ranges);
            Near(optimum, selection.Welfare, 1e-7, $"Seed {seed}.");
            Near(
                optimum,
                menus.Sum(menu => menu.Values.Select((_, k) => menu.Utility(k, selection.Prices)).Max()),
                1e-7,
                $"Seed {seed}.");
        }
    }

    [Fact]
    public void The_search_for_whole_choices_finds_the_best_among_a_dozen_menus()
    {
        foreach (var seed in Enumerable.Range(0, 100))
        {
            var (menus, ranges) = Draw(seed, mixing: 0.5);
            var choices = WholeChoices.Find(menus, ranges, TestContext.Current.CancellationToken);
            var found = MixProgram.Solve(WholeChoices.Fix(menus, choices), ranges, 1e-11, TestContext.Current.CancellationToken);
            Near(Optimum(menus, ranges), found.Welfare, 1e-5, $"Seed {seed}.");
        }
    }

    [Fact]
    public void With_a_demand_that_follows_the_price_it_finds_the_optimum_too()
    {
        foreach (var seed in Enumerable.Range(0, 50))
        {
            var (drawn, ranges) = Draw(seed, mixing: 1);
            var random = new SeededRandom(seed);
            double[] falls = [.. ranges.Select(_ => random.Integer(0, 2) * random.Uniform(0.1, 3))];
            Menu[] menus = [.. drawn, new([[.. ranges.Select(_ => random.Uniform(-2, 2))]], [0], Mixes: true) { Falls = falls }];
            var selection = MixProgram.Solve(menus, ranges, 1e-11, TestContext.Current.CancellationToken);
            var dual = menus.Sum(menu => menu.Values.Select((_, k) => menu.Utility(k, selection.Prices)).Max());
            Near(Optimum(menus, ranges), selection.Welfare, 1e-5, $"Seed {seed}.");
            Near(selection.Welfare, dual, 1e-7, $"Seed {seed}.");
        }
    }

    private static (Menu[] Menus, PriceBand[] Ranges) Draw(int seed, double mixing)
    {
        var random = new SeededRandom(seed);

        // Whole numbers make ties and products that do not vary.
        double Number(int size) => seed % 2 == 0 ? random.Integer(-size, size) : random.Uniform(-size, size);
        PriceBand[] ranges = [.. new int[random.Integer(1, 10)].Select(_ => Number(2))
            .Select(low => new PriceBand(low, low + Math.Abs(Number(3))))];
        Menu[] menus = [.. new int[random.Integer(1, 12)].Select(_ => new int[random.Integer(1, 6)]).Select(choices => new Menu(
            [.. choices.Select(_ => ranges.Select(_ => Number(2)).ToArray())], [.. choices.Select(_ => Number(5))],
            random.Uniform(0, 1) < mixing))];
        return (menus, ranges);
    }

    private static double Optimum(Menu[] menus, PriceBand[] ranges)
    {
        var model = new Model();
        var columns = new List<(Linear Weight, double[] Package)>();
        foreach (var menu in menus)
        {
            var weights = Array.ConvertAll(menu.Values, _ => menu.Mixes ? model.Continuous(0, 1) : model.Binary());
            model.Equal(Linear.Sum(weights), 1);
            model.Gain(Linear.Sum(weights.Zip(menu.Values, (weight, value) => value * weight)));
            columns.AddRange(weights.Zip(menu.Packages));
        }

        foreach (var (j, range) in ranges.Index())
        {
            var (bought, sold) = (model.Continuous(0, 1e3), model.Continuous(0, 1e3));
            Linear givenUp = 0;
            if (menus[^1].Falls.ElementAtOrDefault(j) is > 0 and var fall)
            {
                givenUp = model.Continuous(-1e3, 1e3);
                model.Penalise(givenUp, 1 / (2 * fall), 0);
            }

            model.Equal(Linear.Sum(columns.Select(column => column.Package[j] * column.Weight)) - givenUp, bought - sold);
            model.Gain((range.Low * sold) - (range.High * bought));
        }

        return Highs.Solve(model).Objective;
    }
}
