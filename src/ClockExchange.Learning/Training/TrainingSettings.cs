namespace ClockExchange.Learning.Training;

/// <summary>One set serves every member and market, since prices and volumes are scaled before a network sees them.</summary>
internal sealed record TrainingSettings
{
    public ImmutableArray<int> Layers { get; init; } = [9];

    public bool HasSkip { get; init; } = true;

    /// <summary>The most gradient steps in one round.</summary>
    public int Epochs { get; init; } = 60;

    /// <summary>The steps from one exact solve to the next. With 1, training is Algorithm 2 to the letter.</summary>
    public int EpochsPerSolve { get; init; } = 4;

    /// <summary>Adam's first step, which falls to 0 along a cosine.</summary>
    public double LearningRate { get; init; } = 0.02;

    /// <summary>The exact loss, for each answer and product, at which training stops.</summary>
    public double Tolerance { get; init; } = 1e-6;
}
