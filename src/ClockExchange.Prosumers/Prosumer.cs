using ClockExchange.Solvers;

namespace ClockExchange.Prosumers;

/// <summary>A simulated member: a bidder whose values can be read, by the studies but not by the market.</summary>
public sealed class Prosumer(string name, IDevice device) : IBidder
{
    public string Name => name;

    public IDevice Device => device;

    public VolumeLimits Limits => device.Limits;

    public bool AcceptsMixes => device.IsConvex;

    public PlanAlone? Alone => device.Alone;

    public bool CaresOnlyForCost => device.CaresOnlyForCost;

    public bool AnswersSteps => device.AnswersSteps;

    public void Answer(ReadOnlySpan<double> prices, Span<double> package) => device.Answer(prices, package);

    public double Answer(Quote quote, Span<double> package) => device.Answer(quote, package);

    /// <summary>Its preferred package at these prices, and that package's value less its price.</summary>
    public Response Respond(ReadOnlySpan<double> prices)
    {
        var package = new double[prices.Length];
        var gap = device.Answer(new Quote([.. prices]), package);
        return new(name, package, device.ValueOfAnswer(package) - Vectors.Dot(prices, package)) { Gap = gap };
    }

    /// <summary>The package query as a problem for a general solver.</summary>
    public (Model Model, Linear[] Package) QueryModel(IReadOnlyList<double> prices)
    {
        var model = new Model();
        var package = device.AddTo(model);
        model.Gain(-Linear.Sum(package.Select((volume, j) => prices[j] * volume)));
        return (model, package);
    }
}

public sealed record Response(string Name, double[] Package, double Utility)
{
    /// <summary>The most by which another package's utility may be higher; 0 if this one is proven best.</summary>
    public double Gap { get; init; }
}
