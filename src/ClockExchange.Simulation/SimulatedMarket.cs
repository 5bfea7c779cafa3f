using ClockExchange.Scenarios;
using ClockExchange.Series;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;
using NodaTime.Extensions;

namespace ClockExchange.Simulation;

/// <summary>
/// The market of a file. An auction sees its members only as bidders. This class also knows their values, and so can judge it.
/// </summary>
public sealed class SimulatedMarket
{
    private readonly Scenario scenario;

    private SimulatedMarket(Scenario scenario) => this.scenario = scenario;

    /// <summary>What is traded, in the order of every price list and package.</summary>
    public ImmutableArray<Product> Products => scenario.Products;

    /// <summary>The members, in the order of the file. They can bid in any number of auctions.</summary>
    public IReadOnlyList<IBidder> Bidders => scenario.Members;

    /// <summary>What was filled in, capped or cannot be met, one sentence each.</summary>
    public ImmutableArray<string> Warnings => [.. scenario.Warnings.Select(warning => warning.ToString())];

    /// <summary>Reads a scenario in YAML or JSON, or an instance in the format of the paper's authors.</summary>
    /// <param name="path">The file.</param>
    /// <param name="day">The delivery day, in place of the scenario's start.</param>
    /// <exception cref="InvalidDataException">The file is missing or wrong. Each line names a place and a cause.</exception>
    public static SimulatedMarket Load(string path, DateOnly? day = null)
    {
        try
        {
            return new(ScenarioFile.Open(path)(day?.ToLocalDate()));
        }
        catch (InputException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    /// <summary>The members' values of their awards, less what the operator pays the grid.</summary>
    /// <exception cref="ArgumentException">The outcome is not that of an auction among these bidders.</exception>
    public double Welfare(Outcome outcome)
    {
        var awarded = outcome.Awards.Select(award => award.Name).ToHashSet();
        if (outcome.Prices.Length != Products.Length || !awarded.SetEquals(Bidders.Select(bidder => bidder.Name)))
        {
            throw new ArgumentException("The outcome has other members or products than this market.", nameof(outcome));
        }

        return Clearing.Evaluate(scenario, rule: "", outcome).Welfare;
    }

    /// <summary>A welfare that no outcome beats: the least value of the Lagrange dual, found with full information.</summary>
    public double WelfareBound(CancellationToken cancellation = default)
    {
        var problem = new WelfareProblem(scenario, Balance.External, Environment.ProcessorCount);
        return LagrangeDual.Minimise(problem, new Deadline(double.PositiveInfinity, cancellation)).Answers.Dual;
    }
}
