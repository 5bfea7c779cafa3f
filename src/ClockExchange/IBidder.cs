namespace ClockExchange;

/// <summary>A participant that answers package queries. Its preferences stay behind this interface.</summary>
public interface IBidder
{
    /// <summary>A name that no other bidder has.</summary>
    string Name { get; }

    /// <summary>The volumes that its answers stay within.</summary>
    VolumeLimits Limits { get; }

    /// <summary>
    /// Whether it can run any weighted mean of its answers and its plan alone, and values it at least at their mean.
    /// </summary>
    bool AcceptsMixes => false;

    /// <summary>
    /// Its best plan without the market. With it, the closing match never leaves the member worse off than that.
    /// </summary>
    PlanAlone? Alone => null;

    /// <summary>Writes the package that it wants most at these prices. Different bidders are asked at the same time.</summary>
    /// <param name="prices">The price of each product.</param>
    /// <param name="package">Zeros on entry. Takes the volume of each product; buying is positive.</param>
    void Answer(ReadOnlySpan<double> prices, Span<double> package);
}
