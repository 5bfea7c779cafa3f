namespace ClockExchange.Network;

/// <summary>The sizes past which a feeder is refused. A town's low-voltage network has some thousand buses.</summary>
public static class FeederLimits
{
    public const int Bytes = 64 << 20;
    public const int Depth = 64;

    /// <summary>The rows of one table, such as the buses.</summary>
    public const int Rows = 100_000;

    /// <summary>The commas and brackets of the file or of one table in it. Each takes more memory than its text.</summary>
    public const int Values = 5_000_000;

    /// <summary>Loops make the flow's work grow faster than the buses.</summary>
    public const int Loops = 300;
}
