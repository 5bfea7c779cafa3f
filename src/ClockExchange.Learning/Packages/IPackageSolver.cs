using ClockExchange.Learning.Networks;

namespace ClockExchange.Learning.Packages;

/// <summary>Finds a network's preferred package: the input within a box that has the greatest value less price.</summary>
internal interface IPackageSolver
{
    /// <summary>Takes a network and the box ±reach. Call it again whenever the weights change.</summary>
    void Load(ValueNetwork network, double[] reach);

    /// <summary>Returns the greatest utility at these prices.</summary>
    /// <param name="prices">The price of each input.</param>
    /// <param name="package">On entry any package within the box, and the better the faster; on return the best.</param>
    double Solve(ReadOnlySpan<double> prices, Span<double> package);
}
