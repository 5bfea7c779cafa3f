using ClockExchange.Scenarios;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.FullInformation;

/// <summary>
/// Energy clears first, with each member planning on its own forecast of the flexibility prices. Flexibility then clears with
/// energy fixed. Each stage reaches its optimum and balances strictly, so that all that is lost is lost to the forecasts.
/// </summary>
/// <param name="problem">A market that trades flexibility.</param>
/// <param name="jointPrices">The prices at which it clears jointly.</param>
internal sealed class SequentialMarket(WelfareProblem problem, double[] jointPrices)
{
    /// <summary>The second stage must not fail on the first one's rounding.</summary>
    private const double Rounding = 1e-7;

    /// <summary>The allocation, or null if a stage cannot balance.</summary>
    /// <param name="noise">A forecast is the joint price times 1 + noise × N(0, 1), anew for each member and slot.</param>
    /// <param name="seed">The seed of the forecasts.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ValuedAllocation? Clear(double noise, long seed, CancellationToken cancellation)
    {
        var plans = Stage(flexibility: false, cancellation: cancellation, settle: (model, member, _) =>
        {
            var random = SeededRandom.For(seed, $"forecast of {member.Member.Name}");
            foreach (var j in Products(flexibility: true))
            {
                model.Gain(-jointPrices[j] * random.Normal(1, noise) * member.Package[j]);
            }
        });
        var packages = plans is null ? null : Stage(flexibility: true, cancellation: cancellation, settle: (model, member, i) =>
        {
            foreach (var j in Products(flexibility: false))
            {
                model.Between(plans[i][j] - Rounding, member.Package[j], plans[i][j] + Rounding);
            }
        });
        return packages is null ? null : problem.Evaluate(packages, cancellation);
    }

    /// <summary>
    /// Balances flexibility or else energy. What each member does about the other is up to <paramref name="settle"/>.
    /// </summary>
    private double[][]? Stage(bool flexibility, Action<Model, MemberProgram, int> settle, CancellationToken cancellation)
    {
        var model = new Model();
        var members = Array.ConvertAll(problem.Members, member => problem.Add(model, member));
        foreach (var (i, member) in members.Index())
        {
            settle(model, member, i);
        }

        foreach (var j in flexibility ? Enumerable.Range(0, jointPrices.Length) : Products(flexibility: false))
        {
            model.Equal(MemberProgram.Excess(members, j), 0);
        }

        var solution = Miqp.Solve(model, new(double.PositiveInfinity, cancellation));
        return solution.Values is null ? null : Array.ConvertAll(members, member => member.PackageIn(solution));
    }

    private IEnumerable<int> Products(bool flexibility) =>
        Enumerable.Range(0, jointPrices.Length).Where(j => problem.Products[j].Kind == ProductLayout.Flexibility == flexibility);
}
