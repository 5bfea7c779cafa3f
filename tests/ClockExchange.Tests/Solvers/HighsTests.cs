using ClockExchange.Solvers;

namespace ClockExchange.Tests.Solvers;

public sealed class HighsTests
{
    [Fact]
    public void An_lp_gives_its_duals_and_takes_new_columns()
    {
        var model = new Model();
        var (x, y) = (model.Continuous(0, 3), model.Continuous(0, 10));
        model.Gain((5 * x) + (2 * y) + 1);
        var row = model.Between(0, x + y, 4);
        using var highs = new Highs(model);
        var first = highs.Solve();
        Assert.Equal((18, 3, 2), (first.Objective, first[x], first.Duals[row]));

        highs.AddColumn(0, 10, 3, [row], [1]);
        var second = highs.Solve();
        Assert.Equal((19, 3), (second.Objective, second.Duals[row]));
    }

    [Fact]
    public void A_qp_keeps_its_quadratic_term()
    {
        var model = new Model();
        var (free, x) = (model.Continuous(0, 1), model.Continuous(-10, 10));
        model.Penalise(x, 2, target: 3);
        model.Gain((4 * x) + free);
        var solution = Highs.Solve(model);
        Near(4, solution[x], 1e-6);
        Near(15, solution.Objective, 1e-9);
    }

    [Fact]
    public void A_milp_is_whole_and_a_contradiction_is_infeasible()
    {
        var model = new Model();
        var (a, b) = (model.Binary(), model.Binary());
        model.Gain((3 * a) + (2 * b));
        model.AtMost((2 * a) + (2 * b), 3);
        var solution = Highs.Solve(model);
        Assert.Equal((3, 3), (solution.Objective, solution.Bound));

        model.AtMost(1.5, a + b);
        Assert.Equal(SolveStatus.Infeasible, Highs.Solve(model).Status);
    }
}
