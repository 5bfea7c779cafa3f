namespace ClockExchange.Reports.Charts;

public enum PlotStyle
{
    Line,

    /// <summary>Each value holds from its x to the next, and the last for as long as the one before.</summary>
    Steps,

    /// <summary>Bars around each x, beside those of the other plots. The x values are 1 apart.</summary>
    Bars,

    /// <summary>Bars on top of those of the plots before: positive values upwards, and negative ones downwards.</summary>
    StackedBars,
}

/// <summary>One named series of a chart. Points that are not finite are left out.</summary>
public sealed record Plot(string Name, PlotStyle Style, double[] X, double[] Y)
{
    /// <summary>
    /// A range at each x: shaded for lines and steps, and a whisker for bars. With no Y there is only the range.
    /// </summary>
    public (double[] Low, double[] High)? Band { get; init; }
}

public sealed record Axis(string Label)
{
    public bool IsLogarithmic { get; init; }

    /// <summary>The marks, in place of round numbers. Some are dropped where their texts would collide.</summary>
    public IReadOnlyList<(double At, string Text)>? Ticks { get; init; }
}

/// <summary>What to draw. <see cref="Svg"/> draws it.</summary>
public sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Plot> Plots);
