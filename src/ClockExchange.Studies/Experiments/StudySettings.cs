namespace ClockExchange.Studies.Experiments;

/// <summary>What a user may set for any study. The defaults are the paper's.</summary>
public sealed record StudySettings
{
    /// <summary>How many markets are drawn of each size.</summary>
    public int Markets { get; init; } = 10;

    /// <summary>The market sizes, in place of the study's own.</summary>
    public int[]? Members { get; init; }

    /// <summary>The number of slots, in place of the study's own.</summary>
    public int? Slots { get; init; }

    public int Rounds { get; init; } = 40;

    public IReadOnlyList<string> Rules { get; init; } = [.. PriceRules.Compared];

    public long Seed { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Runs an auction for all its rounds on one thread, since a study spreads its markets over the cores.</summary>
    public Clearing Clear(Scenarios.Scenario market, string rule, CancellationToken cancellation) => Clearing.Run(
        market,
        rule,
        new(Seed: Seed, Threads: 1),
        new() { Options = new() { MaxRounds = Rounds, Tolerance = 0 }, Threads = 1 },
        cancellation);
}
