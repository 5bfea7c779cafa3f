using System.Runtime.Intrinsics;

namespace ClockExchange.Learning.Training;

/// <summary>Kingma and Ba's gradient descent, which gives each parameter a step of about the same size.</summary>
internal sealed class Adam(int parameters)
{
    private const double MeanDecay = 0.9;
    private const double SquareDecay = 0.999;

    private readonly double[] means = new double[Lanes.Padded(parameters)];
    private readonly double[] squares = new double[Lanes.Padded(parameters)];
    private readonly double[] moves = new double[Lanes.Padded(parameters)];
    private double meanBias = 1;
    private double squareBias = 1;

    /// <summary>The sum that the next step descends along, and then clears.</summary>
    public Span<double> Gradient => moves.AsSpan(0, parameters);

    public void Step(Span<double> values, double rate)
    {
        (meanBias, squareBias) = (meanBias * MeanDecay, squareBias * SquareDecay);
        var move = Lanes.Of(moves);
        var mean = Lanes.Of(means)[..move.Length];
        var square = Lanes.Of(squares)[..move.Length];
        for (var j = 0; j < move.Length; j++)
        {
            mean[j] = (MeanDecay * mean[j]) + ((1 - MeanDecay) * move[j]);
            square[j] = (SquareDecay * square[j]) + ((1 - SquareDecay) * move[j] * move[j]);
            move[j] = mean[j] / (Vector256.Sqrt(square[j]) + Vector256.Create(1e-8));
        }

        Lanes.AddScaled(values, -rate * Math.Sqrt(1 - squareBias) / (1 - meanBias), moves);
        Array.Clear(moves);
    }
}
