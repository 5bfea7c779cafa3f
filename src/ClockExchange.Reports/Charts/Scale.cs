using System.Globalization;

namespace ClockExchange.Reports.Charts;

/// <summary>Maps an axis onto pixels, and chooses its marks.</summary>
internal sealed class Scale
{
    private const int MostDecades = 6;

    private readonly bool logarithmic;
    private readonly double low;
    private readonly double high;

    /// <param name="axis">The axis.</param>
    /// <param name="values">What it must cover.</param>
    /// <param name="widen">Whether it reaches on to round numbers.</param>
    public Scale(Axis axis, IEnumerable<double> values, bool widen)
    {
        logarithmic = axis.IsLogarithmic;
        double[] spread = [.. values.Select(Transform).Where(double.IsFinite).DefaultIfEmpty(0)];
        (low, high) = (spread.Min(), spread.Max());
        low = logarithmic ? Math.Max(low, high - MostDecades) : low;
        if (high - low <= 1e-9 * Math.Max(1, Math.Abs(high)))
        {
            var room = logarithmic ? 0.5 : Math.Max(1, Math.Abs(high) / 10);
            (low, high) = (low - room, high + room);
        }

        var step = !logarithmic ? RoundStep((high - low) / 6) : high - low > 3 ? 1 : 0.5;
        if (widen)
        {
            (low, high) = (step * Math.Floor((low / step) + 1e-4), step * Math.Ceiling((high / step) - 1e-4));
        }

        var first = Math.Ceiling((low / step) - 1e-9);
        Ticks = axis.Ticks ??
        [
            .. from count in Enumerable.Range(0, (int)(Math.Floor((high / step) + 1e-9) - first) + 1)
               let at = Mark((first + count) * step)
               select (at, (at + 0.0).ToString("#,0.############", CultureInfo.InvariantCulture)),
        ];
    }

    public IReadOnlyList<(double At, string Text)> Ticks { get; }

    /// <summary>The pixels of its low and high ends.</summary>
    public (double From, double To) Pixels { get; set; }

    /// <summary>A value beyond an end, such as 0 on a logarithmic axis, is drawn at that end.</summary>
    public double this[double value] =>
        Pixels.From + ((Pixels.To - Pixels.From) * Math.Clamp((Transform(value) - low) / (high - low), 0, 1));

    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>Half a decade is marked at 3, and not at the square root of 10.</summary>
    private double Mark(double place) =>
        logarithmic ? Math.Pow(10, Math.Floor(place)) * (double.IsInteger(place) ? 1 : 3) : place;

    private double Transform(double value) => logarithmic ? Math.Log10(Math.Max(0, value)) : value;
}
