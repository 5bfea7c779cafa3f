namespace ClockExchange.Learning.Networks;

/// <summary>
/// The layers of a network, and where its parameters lie in one list: every unit's weights, the output weights, the skip
/// weights, the cut-offs, and then the biases, which alone may be negative.
/// </summary>
internal sealed class NetworkShape
{
    public const int MostUnits = 64;

    public NetworkShape(int inputs, ImmutableArray<int> layers, bool hasSkip)
    {
        if (inputs < 1 || layers.IsDefaultOrEmpty || layers.Any(size => size is < 1 or > MostUnits) || layers.Sum() > MostUnits)
        {
            throw new ArgumentException($"A network needs an input, and 1 to {MostUnits} hidden units with no empty layer.");
        }

        (Inputs, Layers, HasSkip) = (inputs, layers, hasSkip);
        var units = new List<Neuron>();
        var (source, sources, weights) = (0, inputs, 0);
        foreach (var size in layers)
        {
            for (var unit = 0; unit < size; unit++, weights += sources)
            {
                units.Add(new(weights, source, sources));
            }

            (source, sources) = (source + sources, size);
        }

        (Units, Output) = ([.. units], new(weights, source, sources));
        Skip = weights + sources;
        CutOffs = Skip + (hasSkip ? inputs : 0);
        Biases = CutOffs + units.Count;
    }

    public int Inputs { get; }

    /// <summary>The number of units in each hidden layer.</summary>
    public ImmutableArray<int> Layers { get; }

    public bool HasSkip { get; }

    /// <summary>The hidden units, layer by layer.</summary>
    public ImmutableArray<Neuron> Units { get; }

    public Neuron Output { get; }

    public int Skip { get; }

    public int CutOffs { get; }

    /// <summary>Where the biases start. The output's is the last.</summary>
    public int Biases { get; }

    public int Parameters => Biases + Units.Length + 1;

    /// <summary>The inputs, followed by the outputs of the hidden units.</summary>
    public int Signals => Inputs + Units.Length;
}

/// <summary>A weighted sum of the layer below.</summary>
/// <param name="Weights">Where its weights start among the parameters.</param>
/// <param name="Source">Where the layer below starts among the signals.</param>
/// <param name="Count">The size of the layer below.</param>
internal readonly record struct Neuron(int Weights, int Source, int Count);
