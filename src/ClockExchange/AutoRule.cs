using ClockExchange.Auto;

namespace ClockExchange;

/// <summary>
/// The rule that needs no tuning. It learns prices from all past rounds, and ends with a closing match, which awards each member
/// one of its own answers or a mix of them and proves how little welfare that loses.
/// </summary>
/// <remarks>
/// Hand it to the auction itself. Called through <see cref="IPriceRule"/> by another rule, it only proposes prices, and that
/// auction awards its best round.
/// </remarks>
public sealed class AutoRule : IPriceRule
{
    private AutoMechanism? borrowed;

    /// <summary>
    /// With 1, the rule searches and stops as in version 0.1, and asks no stepped quotes. The default is 2.
    /// </summary>
    public int Edition
    {
        get;
        init => field = value is 1 or 2
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Edition), value, "The editions of the auto rule are 1 and 2.");
    } = 2;

    /// <summary>The seed of the members' probe prices.</summary>
    public long Seed { get; init; }

    /// <summary>The first price of every product. By default prices start from what members registered.</summary>
    public double? StartPrice { get; init; }

    /// <summary>One first price for each product, such as yesterday's. It goes before <see cref="StartPrice"/>.</summary>
    public ImmutableArray<double>? StartPrices { get; init; }

    /// <summary>The most members whose answers are studied at once. It has no effect on the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Yesterday's prices, to start from unless the rule knows better. They go before <see cref="StartPrice"/>.</summary>
    internal ImmutableArray<double>? PricesBefore { get; init; }

    /// <inheritdoc/>
    public ImmutableArray<double> FirstPrices(Market market)
    {
        // The other rule announces one price for all, and every round of it closes.
        var tuning = SearchTuning.For(market, Edition) with { Fits = false };
        borrowed = new(market, this, new() { MaxRounds = int.MaxValue, Tolerance = 0 }, tuning);
        return borrowed.Open().Prices;
    }

    /// <inheritdoc/>
    public ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation)
    {
        var mechanism = borrowed ?? throw new InvalidOperationException("The first prices were not asked for.");
        mechanism.Take(round, cancellation);
        return mechanism.After(round, cancellation).Prices;
    }
}
