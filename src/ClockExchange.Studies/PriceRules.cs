using ClockExchange.Learning;

namespace ClockExchange.Studies;

/// <summary>What a user may set for any rule; null leaves the rule's default.</summary>
internal sealed record RuleSettings(
    double? Step = null, double? StartPrice = null, long Seed = 0, int? Threads = null, SavedLearning? WarmStart = null);

/// <summary>Every price rule by its name. The command line, the studies and the contract tests all read this list.</summary>
internal static class PriceRules
{
    public const string Default = "cce";

    public static IReadOnlyDictionary<string, Func<RuleSettings, IPriceRule>> All { get; } =
        new Dictionary<string, Func<RuleSettings, IPriceRule>>
        {
            ["cce"] = settings => new CceRule { Step = settings.Step, StartPrice = settings.StartPrice },
            ["mlcce"] = settings => new MlcceRule
            {
                Step = settings.Step,
                StartPrice = settings.StartPrice,
                Seed = settings.Seed,
                Threads = settings.Threads ?? Environment.ProcessorCount,
                WarmStart = settings.WarmStart,
            },
        };
}
