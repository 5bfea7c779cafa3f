using ClockExchange.Learning.Networks;

namespace ClockExchange.Learning.Packages;

/// <summary>Our exact solver: branch and bound on whether each unit is on. It allocates only when the shape changes.</summary>
/// <remarks>
/// No weight is negative, so a unit gains nothing by giving less than it could, and only its kink at 0 needs a binary.
/// Its output is top × on − shortfall, held by the one row sum + shortfall ≥ least + (top − least) × on. With "on" relaxed,
/// that is the unit's concave envelope, and a branch changes nothing but a bound.
/// </remarks>
internal sealed class PackageSearch : IPackageSolver
{
    private const double Gap = 1e-9;

    /// <summary>Far more than networks of 20 units need. It bounds the time that any saved network can take.</summary>
    private const int MostPivots = 200_000;

    /// <summary>The solves after which the root is stated afresh, so that rounding errors cannot pile up.</summary>
    private const int WarmSolves = 64;

    [ThreadStatic]
    private static PackageSearch? ofThisThread;

    private readonly double[] least = new double[NetworkShape.MostUnits];
    private readonly double[] most = new double[NetworkShape.MostUnits];
    private readonly double[] tops = new double[NetworkShape.MostUnits];

    /// <summary>The most that the value can rise with each unit's output.</summary>
    private readonly double[] influence = new double[NetworkShape.MostUnits];
    private ValueNetwork? loaded;
    private double[] reach = [];
    private double[] gains = [];
    private double[] candidate = [];
    private Tableau[] path = [];
    private double best;
    private int budget;
    private int solves;

    /// <summary>A solver to borrow. <see cref="Load"/> leaves no trace of earlier use.</summary>
    public static PackageSearch OfThisThread => ofThisThread ??= new();

    /// <summary>Whether the last solve ran to its end, and did not stop at the limit on pivots.</summary>
    public bool Proven => budget > 0;

    private ValueNetwork Network => loaded ?? throw new InvalidOperationException("No network is loaded.");

    private int Units => path.Length - 2;

    public void Load(ValueNetwork network, double[] reach)
    {
        var (inputs, units) = (network.Shape.Inputs, network.Shape.Units.Length);
        if (inputs != candidate.Length || units != Units)
        {
            Allocate(inputs, units);
        }

        (loaded, this.reach, solves) = (network, reach, 0);
        network.BoundSums(reach, least, most);
        Array.Clear(influence);
        PassInfluence(network.Shape.Output, 1);
        for (var j = units - 1; j >= 0; j--)
        {
            (least[j], tops[j]) = (Math.Min(least[j], 0), Math.Clamp(most[j], 0, network.CutOff(j)));
            PassInfluence(network.Shape.Units[j], influence[j]);
        }
    }

    public double Solve(ReadOnlySpan<double> prices, Span<double> package)
    {
        if (solves++ % WarmSolves == 0)
        {
            StateRoot();
        }

        var skip = Network.Skip;
        for (var i = 0; i < prices.Length; i++)
        {
            gains[i] = (skip.IsEmpty ? 0 : skip[i]) - prices[i];
        }

        (best, budget) = (Network.Value(package) - Lanes.Dot(prices, package), MostPivots);
        path[0].Maximise(gains, Network.OutputBias);
        if (path[0].Exceeds(best + Gap, ref budget))
        {
            path[1].CopyFrom(path[0]);
            Branch(1, prices, package);
        }

        return best;
    }

    private void Allocate(int inputs, int units)
    {
        path = [.. Enumerable.Range(0, units + 2).Select(_ => new Tableau(units, inputs + (2 * units)))];
        (gains, candidate) = (new double[inputs + (3 * units)], new double[inputs]);
    }

    private void PassInfluence(Neuron unit, double factor)
    {
        if (unit.Source > 0)
        {
            Lanes.AddScaled(influence.AsSpan(unit.Source - reach.Length, unit.Count), factor, Network.Weights(unit));
        }
    }

    /// <summary>The variables are the inputs, each unit's "on", each unit's shortfall, and each row's slack.</summary>
    private void StateRoot()
    {
        var (root, inputs) = (path[0], reach.Length);
        root.Clear();
        for (var i = 0; i < inputs; i++)
        {
            root.Bound(i, -reach[i], reach[i]);
        }

        for (var j = 0; j < Units; j++)
        {
            var (on, shortfall) = (inputs + j, inputs + Units + j);
            if (tops[j] * influence[j] == 0)
            {
                // A unit that cannot change the value is held off, and its row is left empty.
                root.Bound(on, 0, 0);
                root.Bound(shortfall, 0, 0);
                root.Define(j, 0, 0);
                continue;
            }

            root.Bound(on, least[j] == 0 ? 1 : 0, 1);
            root.Bound(shortfall, 0, tops[j]);
            var row = root.Row(j);
            WriteSum(Network.Shape.Units[j], row);
            (row[on], row[shortfall]) = (least[j] - tops[j], 1);
            root.Define(j, Network.Bias(j) - least[j], most[j] - least[j]);
        }

        Array.Clear(gains);
        WriteSum(Network.Shape.Output, gains);
    }

    private void WriteSum(Neuron unit, Span<double> row)
    {
        var weights = Network.Weights(unit);
        if (unit.Source == 0)
        {
            weights.CopyTo(row);
            return;
        }

        for (int i = 0, on = unit.Source; i < weights.Length; i++, on++)
        {
            (row[on], row[on + Units]) = (weights[i] * tops[on - reach.Length], -weights[i]);
        }
    }

    /// <summary>Searches below a solved node: the likelier side of each branch in a copy, and then the other in place.</summary>
    private void Branch(int depth, ReadOnlySpan<double> prices, Span<double> package)
    {
        var node = path[depth];
        do
        {
            var (row, on) = MostOverrated(node);
            if (row < 0)
            {
                Offer(node, prices, package);
                return;
            }

            var child = path[depth + 1];
            child.CopyFrom(node);
            child.FixBasic(row, on ? 1 : 0);
            if (child.Exceeds(best + Gap, ref budget))
            {
                Branch(depth + 1, prices, package);
            }

            node.FixBasic(row, on ? 0 : 1);
        }
        while (node.Exceeds(best + Gap, ref budget));
    }

    /// <summary>The row of the unit whose envelope adds most to the bound, and whether that unit's sum is positive.</summary>
    private (int Row, bool On) MostOverrated(Tableau node)
    {
        var (chosen, largest) = ((-1, false), 0.0);
        for (var row = 0; row < Units; row++)
        {
            var (variable, on) = node.Basic(row);
            var j = variable - reach.Length;
            if (j >= 0 && j < Units && on is > Gap and < 1 - Gap)
            {
                var (ifOff, ifOn) = (tops[j] * on, least[j] * (on - 1));
                var excess = influence[j] * double.MinNative(ifOff, ifOn);
                if (excess > largest)
                {
                    (chosen, largest) = ((row, ifOn < ifOff), excess);
                }
            }
        }

        return chosen;
    }

    private void Offer(Tableau node, ReadOnlySpan<double> prices, Span<double> package)
    {
        node.Read(candidate);
        var utility = Network.Value(candidate) - Lanes.Dot(prices, candidate);
        if (utility > best)
        {
            best = utility;
            candidate.CopyTo(package);
        }
    }
}
