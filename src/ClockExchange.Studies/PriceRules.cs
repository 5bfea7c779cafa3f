using ClockExchange.Learning;

namespace ClockExchange.Studies;

/// <summary>What a user may set for any rule; null leaves the rule's default.</summary>
public sealed record RuleSettings(
    double? Step = null, double? StartPrice = null, long Seed = 0, int? Threads = null, SavedLearning? WarmStart = null)
{
    /// <summary>One first price for each product, such as yesterday's. It goes before <see cref="StartPrice"/>.</summary>
    public ImmutableArray<double>? StartPrices { get; init; }
}

/// <summary>Every price rule by its name. The command line, the studies and the contract tests all read this list.</summary>
public static class PriceRules
{
    public const string Default = "auto";

    /// <summary>The auto rule of version 0.1, kept so that its results can be repeated.</summary>
    private const string FirstAuto = "auto-1";

    public static IReadOnlyDictionary<string, Func<RuleSettings, IPriceRule>> All { get; } =
        new Dictionary<string, Func<RuleSettings, IPriceRule>>
        {
            ["auto"] = settings => Auto(settings, edition: 2),
            [FirstAuto] = settings => Auto(settings, edition: 1),
            ["cce"] = settings => Resume(settings, new CceRule { Step = settings.Step, StartPrice = settings.StartPrice }),
            ["mlcce"] = settings => Resume(settings, new MlcceRule
            {
                Step = settings.Step,
                StartPrice = settings.StartPrice,
                Seed = settings.Seed,
                Threads = settings.Threads ?? Environment.ProcessorCount,
                WarmStart = settings.WarmStart,
            }),
        };

    /// <summary>The rules that studies and reports compare.</summary>
    public static IEnumerable<string> Compared => All.Keys.Where(name => name != FirstAuto);

    public static bool IsAuto(string name) => name is "auto" or FirstAuto;

    private static AutoRule Auto(RuleSettings settings, int edition) => new()
    {
        Edition = edition,
        StartPrice = settings.StartPrice,
        PricesBefore = settings.StartPrices,
        Seed = settings.Seed,
        Threads = settings.Threads ?? Environment.ProcessorCount,
    };

    private static IPriceRule Resume(RuleSettings settings, IPriceRule rule) =>
        settings.StartPrices is { } prices ? new StartingAt(prices, rule) : rule;

    private sealed class StartingAt(ImmutableArray<double> prices, IPriceRule rule) : IPriceRule
    {
        public ImmutableArray<double> FirstPrices(Market market)
        {
            // The rule still has to begin its auction.
            _ = rule.FirstPrices(market);
            return prices;
        }

        public ImmutableArray<double> NextPrices(Market market, Round round, CancellationToken cancellation) =>
            rule.NextPrices(market, round, cancellation);
    }
}
