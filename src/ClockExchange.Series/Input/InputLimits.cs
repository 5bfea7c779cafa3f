namespace ClockExchange.Series;

/// <summary>The sizes past which input is refused. All are far above real use.</summary>
public static class InputLimits
{
    public const int InstanceBytes = 512 << 20;
    public const int YamlBytes = 64 << 20;
    public const int Depth = 32;
    public const int Members = 1_000_000;
    public const int Slots = 10_000;
    public const int Devices = 100;
    public const int Days = 3660;

    /// <summary>Members times products, which is the size of one round's answers.</summary>
    public const long Volumes = 20_000_000;

    /// <summary>The values in one top-level entry of a document. They take far more memory than their text.</summary>
    public const int Values = 5_000_000;

    /// <summary>This many numbers in a list count as one value, since they are stored without a node each.</summary>
    public const int NumbersInAValue = 10;
    public const int NameLength = 200;

    /// <summary>The largest number. Sums and squares of such numbers stay far from overflow.</summary>
    public const double Magnitude = 1e9;
}
