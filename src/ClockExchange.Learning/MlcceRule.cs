using ClockExchange.Learning.Training;

namespace ClockExchange.Learning;

/// <summary>
/// The ML-aided clock exchange. After a few rounds of CCE it learns each member's values from its answers, and moves prices
/// along the excess demand by the step, from B / t to B / t^0.51, that minimises the learned dual.
/// </summary>
public sealed class MlcceRule : IPriceRule
{
    private const int OpeningRounds = 5;
    private const double SlowestDecay = 0.51;

    /// <summary>The rounds that saved learning counts for. The long first steps would throw its prices away.</summary>
    private const int HeadStart = 8;

    private CceRule opening = new();
    private MarketModel? model;

    internal delegate double StepChoice(
        MarketModel model, Round round, double shortest, double longest, CancellationToken cancellation);

    /// <inheritdoc cref="CceRule.Step"/>
    public double? Step { get => opening.Step; init => opening = new() { Step = value, StartPrice = StartPrice }; }

    /// <summary>The first price of every product. By default it is the saved one, or else the middle of its band.</summary>
    public double? StartPrice { get => opening.StartPrice; init => opening = new() { Step = Step, StartPrice = value }; }

    /// <summary>Fixes the first weights of the networks, and with them the result.</summary>
    public long Seed { get; init; }

    /// <summary>The most members trained at once. It has no effect on the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>An earlier auction's learning to start from. Members that it does not know start untrained.</summary>
    public SavedLearning? WarmStart { get; init; }

    internal TrainingSettings Training { get; init; } = new();

    /// <summary>Lets a study put a plain choice in the place of learning.</summary>
    internal StepChoice ChooseStep { get; init; } = LearnedStep.Find;

    internal MarketModel Model => model ?? throw new InvalidOperationException("No auction has begun with this rule.");

    /// <summary>The learning whose prices the auction goes on from, if it does.</summary>
    private SavedLearning? Resumed => StartPrice is null ? WarmStart : null;

    /// <inheritdoc/>
    /// <exception cref="ArgumentException"><see cref="WarmStart"/> is for other products.</exception>
    public ImmutableArray<double> FirstPrices(Market market)
    {
        if (WarmStart?.Fits(market.Products) == false)
        {
            throw new ArgumentException("The saved learning is for other products than this market's.", nameof(market));
        }

        model = new(market, Training, Seed, Threads, WarmStart);
        return Resumed?.PricesWithin(market.Products) ?? opening.FirstPrices(market);
    }

    /// <inheritdoc/>
    public ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Model.Observe(round);
        var clock = round.Number + (Resumed is null ? 0 : HeadStart);
        if (clock <= OpeningRounds)
        {
            return opening.NextPrices(market, round, cancellation);
        }

        var step = opening.BaseStep(market);
        return CceRule.Move(round, ChooseStep(Model, round, step / clock, step / Math.Pow(clock, SlowestDecay), cancellation));
    }

    /// <summary>Learns from any answers not yet used, and returns what the next auction can start from.</summary>
    /// <param name="outcome">The outcome of the auction that this rule last served.</param>
    /// <param name="cancellation">Interrupts the training.</param>
    /// <exception cref="InvalidOperationException">The rule has served no auction.</exception>
    /// <exception cref="ArgumentException">The outcome has another number of products.</exception>
    public SavedLearning Save(Outcome outcome, CancellationToken cancellation = default)
    {
        var (products, members) = (Model.Market.Products, Model.Market.Members);
        if (outcome.Prices.Length != products.Length)
        {
            throw new ArgumentException("The outcome is not of the auction that this rule served.", nameof(outcome));
        }

        Model.Train(cancellation);
        return new(
            [.. products.Select(product => product.Name)],
            [.. products.Select(product => product.Band)],
            Model.Market.Project(outcome.Prices),
            members.Select((member, i) => KeyValuePair.Create(member.Name, Model.Members[i].Network.Copy())));
    }
}
