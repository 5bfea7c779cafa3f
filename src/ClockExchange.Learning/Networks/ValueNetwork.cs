namespace ClockExchange.Learning.Networks;

/// <summary>
/// A monotone value network (MVNN). Each unit is min(cut-off, max(0, weights · layer below + bias)), and no weight is
/// negative. Inputs and values may have either sign.
/// </summary>
internal sealed class ValueNetwork(NetworkShape shape, double[] parameters)
{
    /// <summary>Trained weights are of the order of 1. Far larger ones would swamp the solver's tolerances.</summary>
    public const double LargestWeight = 1e6;

    public NetworkShape Shape => shape;

    public double[] Parameters => parameters;

    public ReadOnlySpan<double> Skip => parameters.AsSpan(shape.Skip, shape.CutOffs - shape.Skip);

    public double OutputBias => parameters[^1];

    /// <summary>An untrained network for inputs of about ±1, whose slopes are spread over the scaled prices.</summary>
    public static ValueNetwork Draw(NetworkShape shape, SeededRandom random)
    {
        var parameters = new double[shape.Parameters];
        foreach (var (j, unit) in shape.Units.Index())
        {
            Fill(unit.Weights, unit.Count, 0, 2 / Math.Sqrt(unit.Count));
            Fill(shape.CutOffs + j, 1, 0.5, 2);
            Fill(shape.Biases + j, 1, 0, 2);
        }

        Fill(shape.Output.Weights, shape.Output.Count, 0, 0.5 * Math.Sqrt(shape.Inputs) / shape.Output.Count);
        Fill(shape.Skip, shape.CutOffs - shape.Skip, 0.1, 1.1);
        return new(shape, parameters);

        void Fill(int start, int count, double from, double to)
        {
            foreach (ref var parameter in parameters.AsSpan(start, count))
            {
                parameter = random.Uniform(from, to);
            }
        }
    }

    public ValueNetwork Copy() => new(shape, [.. parameters]);

    public ReadOnlySpan<double> Weights(Neuron unit) => parameters.AsSpan(unit.Weights, unit.Count);

    public double CutOff(int unit) => parameters[shape.CutOffs + unit];

    public double Bias(int unit) => parameters[shape.Biases + unit];

    public double Value(ReadOnlySpan<double> input) => Forward(input, stackalloc double[shape.Units.Length]);

    /// <summary>Adds factor × the derivative of the value at this input by each parameter.</summary>
    public void AddGradient(ReadOnlySpan<double> input, double factor, Span<double> gradient)
    {
        Span<double> outputs = stackalloc double[shape.Units.Length];
        Span<double> slopes = stackalloc double[shape.Units.Length];
        Forward(input, outputs);
        gradient[^1] += factor;
        Lanes.AddScaled(gradient.Slice(shape.Skip, Skip.Length), factor, input);
        Backward(shape.Output, factor, Below(shape.Output, input, outputs), slopes, gradient);
        for (var j = outputs.Length - 1; j >= 0; j--)
        {
            var unit = shape.Units[j];
            var below = Below(unit, input, outputs);
            if (outputs[j] < CutOff(j))
            {
                if (outputs[j] > 0)
                {
                    gradient[shape.Biases + j] += slopes[j];
                    Backward(unit, slopes[j], below, slopes, gradient);
                }
            }
            else if (outputs[j] > 0 || Lanes.Dot(Weights(unit), below) + Bias(j) > 0)
            {
                // The second test lets a cut-off that was clipped to 0 grow again.
                gradient[shape.CutOffs + j] += slopes[j];
            }
        }
    }

    /// <summary>Restores monotonicity after a training step, and keeps every parameter within what can be loaded again.</summary>
    public void Clip()
    {
        for (var j = 0; j < parameters.Length; j++)
        {
            parameters[j] = double.ClampNative(parameters[j], j < shape.Biases ? 0 : -LargestWeight, LargestWeight);
        }
    }

    /// <summary>Each unit's least and greatest sum over the box ±reach. By monotonicity two corners attain them all.</summary>
    public void BoundSums(ReadOnlySpan<double> reach, Span<double> least, Span<double> most)
    {
        Span<double> lowest = stackalloc double[shape.Units.Length];
        Span<double> highest = stackalloc double[shape.Units.Length];
        for (var j = 0; j < lowest.Length; j++)
        {
            var unit = shape.Units[j];
            var top = Lanes.Dot(Weights(unit), Below(unit, reach, highest));
            most[j] = Bias(j) + top;
            least[j] = Bias(j) + (unit.Source == 0 ? -top : Lanes.Dot(Weights(unit), Below(unit, reach, lowest)));
            (lowest[j], highest[j]) = (Activate(j, least[j]), Activate(j, most[j]));
        }
    }

    private double Forward(ReadOnlySpan<double> input, Span<double> outputs)
    {
        for (var j = 0; j < outputs.Length; j++)
        {
            var unit = shape.Units[j];
            outputs[j] = Activate(j, Lanes.Dot(Weights(unit), Below(unit, input, outputs)) + Bias(j));
        }

        return Lanes.Dot(Weights(shape.Output), Below(shape.Output, input, outputs)) + Lanes.Dot(Skip, input) + OutputBias;
    }

    private void Backward(Neuron unit, double slope, ReadOnlySpan<double> below, Span<double> slopes, Span<double> gradient)
    {
        Lanes.AddScaled(gradient.Slice(unit.Weights, unit.Count), slope, below);
        if (unit.Source > 0)
        {
            Lanes.AddScaled(slopes.Slice(unit.Source - shape.Inputs, unit.Count), slope, Weights(unit));
        }
    }

    private double Activate(int unit, double sum) => double.MinNative(double.MaxNative(sum, 0), CutOff(unit));

    private ReadOnlySpan<double> Below(Neuron unit, ReadOnlySpan<double> input, ReadOnlySpan<double> outputs) =>
        unit.Source == 0 ? input : outputs.Slice(unit.Source - shape.Inputs, unit.Count);
}
