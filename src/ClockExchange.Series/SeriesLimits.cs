namespace ClockExchange.Series;

/// <summary>The sizes past which a time-series file is refused. All are far above real use.</summary>
public sealed record SeriesLimits
{
    public int Bytes { get; init; } = 512 << 20;

    public int UnzippedBytes { get; init; } = 1 << 30;

    public int Rows { get; init; } = 20_000_000;

    public int Columns { get; init; } = 16_384;

    /// <summary>Rows times the cells of the widest row.</summary>
    public int Cells { get; init; } = 100_000_000;

    /// <summary>The intervals of one series, missing ones included.</summary>
    public int Intervals { get; init; } = 5_000_000;

    /// <summary>
    /// The intervals missing between two rows. A longer gap is a mistyped year, which must not fill the memory.
    /// </summary>
    public int Gap { get; init; } = 350_000;

    /// <summary>A JSON or XML document, which takes far more memory than its text.</summary>
    public int DocumentBytes { get; init; } = 128 << 20;

    public int DocumentValues { get; init; } = 3_000_000;

    /// <summary>The files in an archive, or the tables in a file.</summary>
    public int Parts { get; init; } = 2000;

    internal void CheckSize(string name, int bytes)
    {
        if (bytes > Bytes)
        {
            throw new InputException($"{name}: the file is larger than the limit of {Bytes >> 20} MiB.");
        }
    }
}
