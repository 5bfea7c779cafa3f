using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A range of volumes, in which x is worth Worth × x − Curvature × x². Curvature is never negative.</summary>
public readonly record struct Curve(double Least, double Most, double Worth, double Curvature)
{
    public static Curve[] Buying(double[] least, double[] most, double[] worth, double[] curvature) =>
        [.. most.Select((_, h) => new Curve(least[h], most[h], worth[h], curvature[h]))];

    public static Curve[] Selling(double[] most, double[] cost, double[] curvature) =>
        [.. most.Select((_, h) => new Curve(0 - most[h], 0, cost[h], curvature[h]))];

    public double Value(double volume) => volume * (Worth - (Curvature * volume));

    /// <summary>The best volume at a price. Of several, it is the one nearest to no trade.</summary>
    public double Best(double price) => Math.Clamp(Worth == price ? 0 : (Worth - price) / (2 * Math.Abs(Curvature)), Least, Most);

    public Linear AddTo(Model model)
    {
        var volume = model.Continuous(Least, Most);
        model.Gain(Worth * volume);
        model.Penalise(volume, Curvature, 0);
        return volume;
    }
}
