using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies;

namespace ClockExchange.Tests.Core.Auto;

internal static class AutoChecks
{
    public static Clearing Clear(Scenario scenario, int rounds, double? tolerance = 0, string rule = "auto") => Clearing.Run(
        scenario, rule, new(), new() { Options = new() { MaxRounds = rounds, Tolerance = tolerance } },
        TestContext.Current.CancellationToken);

    /// <summary>Checks the books, the loss bound against a general solver, and the credit of all who have not waived it.</summary>
    public static void AssertSound(Clearing clearing, string what)
    {
        var scenario = clearing.Scenario;
        var outcome = clearing.Outcome;
        Assert.True(outcome.Inconsistent.IsEmpty, what);
        Near(outcome.ExternalCost, outcome.Awards.Sum(award => award.Payment), 1e-8, what);
        var loss = TrueOptimum(scenario) - clearing.Welfare;
        var slack = 1e-5 * (1 + Math.Abs(clearing.Welfare));
        Assert.True(
            loss >= -slack && loss <= outcome.WelfareLossBound + slack,
            $"{what} It lost {loss}, with a bound of {outcome.WelfareLossBound}.");
        foreach (var (member, result) in scenario.Members.Zip(clearing.Members))
        {
            var mayHaveWaived = clearing.Rule != "auto-1" && (member.CaresOnlyForCost || member.AnswersSteps);
            Assert.True(
                mayHaveWaived || result.Utility + result.Award.Fee >= member.Respond(outcome.Prices.AsSpan()).Utility - slack,
                $"{what} A credit is too small.");
        }
    }

    private static double TrueOptimum(Scenario scenario)
    {
        var model = new Model();
        var packages = scenario.Members.Select(member => member.Device.AddTo(model)).ToList();
        foreach (var (j, product) in scenario.Products.Index())
        {
            var bought = model.Continuous(0, 1e4);
            var sold = model.Continuous(0, 1e4);
            model.Equal(Linear.Sum(packages.Select(package => package[j])), bought - sold);
            model.Gain((product.PriceRange.Low * sold) - (product.PriceRange.High * bought));
        }

        return Highs.Solve(model).Objective;
    }
}
