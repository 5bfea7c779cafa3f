using System.Numerics;
using ClockExchange.Network;

namespace ClockExchange.Tests.Network;

/// <summary>
/// The textbook power flow, as an oracle and a baseline: Newton's method on the power mismatch, with a sparse Jacobian of 2 × 2
/// blocks whose pattern is analysed once. It shares only the branches' admittances with the product.
/// </summary>
internal sealed class NewtonRaphson
{
    /// <summary>The step, per unit, after which the error is about its square: that of the product's flow.</summary>
    private const double LastStep = 1e-4;

    private readonly Complex[] start;
    private readonly int[] order;
    private readonly Dictionary<(int Row, int Column), int> places = [];
    private readonly (int Row, int Column, int Place, Complex Admittance)[] terms;
    private readonly int[] pivots;
    private readonly (int Node, int Below, int Right)[][] later;
    private readonly int[][] updates;
    private readonly Block[] jacobian;
    private readonly Complex[] currents;
    private readonly Complex[] steps;

    public NewtonRaphson(Feeder feeder)
    {
        var ends = feeder.Branches
            .SelectMany(branch => new[]
            {
                (Here: branch.FromNode, There: branch.ToNode, End: branch.From),
                (Here: branch.ToNode, There: branch.FromNode, End: branch.To),
            })
            .ToList();
        var into = ends.ToLookup(end => end.There);
        start = new Complex[feeder.Nodes];
        var reached = new List<int>();
        foreach (var infeed in feeder.Infeeds)
        {
            start[infeed.Node] = infeed.Voltage;
            reached.Add(infeed.Node);
        }

        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var (here, there, end) in into[reached[next]].Where(end => start[end.Here] == 0))
            {
                start[here] = -end.Across / end.Own * start[there];
                reached.Add(here);
            }
        }

        order = [.. reached.Skip(feeder.Infeeds.Length).Reverse()];
        terms =
        [
            .. ends.SelectMany(end => new[] { ((end.Here, end.Here), end.End.Own), ((end.Here, end.There), end.End.Across) })
                .AggregateBy(term => term.Item1, Complex.Zero, (sum, term) => sum + term.Item2)
                .Select(term => (term.Key.Item1, term.Key.Item2, Place(term.Key.Item1, term.Key.Item2), term.Value)),
        ];
        pivots = Array.ConvertAll(order, node => Place(node, node));
        later = new (int, int, int)[order.Length][];
        updates = new int[order.Length][];
        Analyse(order.ToDictionary(node => node, node => into[node].Select(end => end.Here).ToHashSet()));
        jacobian = new Block[places.Count];
        currents = new Complex[feeder.Nodes];
        steps = new Complex[feeder.Nodes];
        Voltages = new Complex[feeder.Nodes];
    }

    /// <summary>By node.</summary>
    public Complex[] Voltages { get; }

    /// <summary>Solves from the unloaded voltages, given the kW and kvar taken at each node.</summary>
    public void Solve(Complex[] demand)
    {
        start.CopyTo(Voltages, 0);
        for (var iteration = 0; iteration < 30; iteration++)
        {
            Linearise(demand);
            Eliminate();
            if (Step() < LastStep * LastStep)
            {
                return;
            }
        }

        throw new InvalidOperationException("Newton's method did not converge.");
    }

    private int Place(int row, int column) =>
        places.TryAdd((row, column), places.Count) ? places.Count - 1 : places[(row, column)];

    private void Analyse(Dictionary<int, HashSet<int>> neighbours)
    {
        foreach (var (position, node) in order.Index())
        {
            neighbours.Remove(node, out var around);
            int[] left = [.. around!.Where(neighbours.ContainsKey)];
            Array.ForEach(left, other => neighbours[other].UnionWith(left));
            later[position] = Array.ConvertAll(left, other => (other, Place(other, node), Place(node, other)));
            updates[position] = [.. left.SelectMany(row => left.Select(column => Place(row, column)))];
        }
    }

    private void Linearise(Complex[] demand)
    {
        Array.Clear(jacobian);
        Array.Clear(currents);
        foreach (var (row, column, place, admittance) in terms)
        {
            currents[row] += admittance * Voltages[column];
            var factor = Voltages[row] * Complex.Conjugate(admittance);
            jacobian[place] = new(factor.Real, factor.Imaginary, factor.Imaginary, -factor.Real);
        }

        for (var position = 0; position < order.Length; position++)
        {
            var node = order[position];
            var current = currents[node];
            jacobian[pivots[position]] -= new Block(-current.Real, -current.Imaginary, current.Imaginary, -current.Real);
            steps[node] = -demand[node] - (Voltages[node] * Complex.Conjugate(current));
        }
    }

    private void Eliminate()
    {
        for (var position = 0; position < order.Length; position++)
        {
            var inverse = jacobian[pivots[position]] = jacobian[pivots[position]].Inverse();
            var update = 0;
            foreach (var (node, below, _) in later[position])
            {
                var factor = jacobian[below] * inverse;
                steps[node] -= factor * steps[order[position]];
                foreach (var (_, _, right) in later[position])
                {
                    jacobian[updates[position][update++]] -= factor * jacobian[right];
                }
            }
        }
    }

    /// <summary>Substitutes back, moves the voltages, and returns the square of the longest move.</summary>
    private double Step()
    {
        var longest = 0.0;
        for (var position = order.Length - 1; position >= 0; position--)
        {
            var rest = steps[order[position]];
            foreach (var (node, _, right) in later[position])
            {
                rest -= jacobian[right] * steps[node];
            }

            var step = steps[order[position]] = jacobian[pivots[position]] * rest;
            Voltages[order[position]] += step;
            longest = Math.Max(longest, (step.Real * step.Real) + (step.Imaginary * step.Imaginary));
        }

        return longest;
    }

    private readonly record struct Block(double A, double B, double C, double D)
    {
        public static Block operator -(Block x, Block y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

        public static Block operator *(Block x, Block y) =>
            new((x.A * y.A) + (x.B * y.C), (x.A * y.B) + (x.B * y.D), (x.C * y.A) + (x.D * y.C), (x.C * y.B) + (x.D * y.D));

        public static Complex operator *(Block x, Complex v) =>
            new((x.A * v.Real) + (x.B * v.Imaginary), (x.C * v.Real) + (x.D * v.Imaginary));

        public Block Inverse()
        {
            var scale = 1 / ((A * D) - (B * C));
            return new(D * scale, -B * scale, -C * scale, A * scale);
        }
    }
}
