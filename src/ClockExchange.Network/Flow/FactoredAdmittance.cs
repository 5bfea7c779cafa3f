using System.Runtime.CompilerServices;

namespace ClockExchange.Network.Flow;

/// <summary>
/// An admittance matrix as triangular factors. Nodes with the fewest neighbours are eliminated first, so a tree gains no entry,
/// and a solve is one sweep from its leaves and one back. A loop adds one entry for each of its nodes.
/// </summary>
internal sealed class FactoredAdmittance
{
    /// <summary>Where each position's entries begin in the three arrays below, and where the last one's end.</summary>
    private readonly int[] starts;
    private readonly int[] neighbours;
    private readonly Complex[] lower;
    private readonly Complex[] upper;
    private readonly Complex[] inversePivots;

    /// <param name="diagonal">Each node's own admittance. It is used up.</param>
    /// <param name="rows">Each node's admittance to its neighbours, in a symmetric pattern. They are used up.</param>
    public FactoredAdmittance(Complex[] diagonal, Dictionary<int, Complex>[] rows)
    {
        Positions = [.. rows.Select(_ => -1)];
        starts = new int[rows.Length + 1];
        inversePivots = new Complex[rows.Length];
        var entries = new List<(int Node, Complex Lower, Complex Upper)>();

        // Among equals the longest waiting goes first, which interleaves the branches and lets the processor overlap them.
        var waiting = new PriorityQueue<int, (int Degree, int Turn)>(rows.Select((row, node) => (node, (row.Count, node))));
        var turn = rows.Length;
        var position = 0;
        while (waiting.TryDequeue(out var node, out var rank))
        {
            if (Positions[node] >= 0 || rank.Degree != rows[node].Count)
            {
                continue;
            }

            var inverse = 1 / diagonal[node];
            foreach (var (neighbour, outward) in rows[node])
            {
                rows[neighbour].Remove(node, out var inward);
                entries.Add((neighbour, inward * inverse, outward * inverse));
                Subtract(inward * inverse, rows[node], neighbour, diagonal, rows[neighbour]);
                waiting.Enqueue(neighbour, (rows[neighbour].Count, turn++));
            }

            Positions[node] = position;
            inversePivots[position] = inverse;
            starts[++position] = entries.Count;
        }

        neighbours = [.. entries.Select(entry => Positions[entry.Node])];
        lower = [.. entries.Select(entry => entry.Lower)];
        upper = [.. entries.Select(entry => entry.Upper)];
    }

    /// <summary>Where each node stands in the vectors that are solved.</summary>
    public int[] Positions { get; }

    /// <summary>Turns the currents into the nodes into their voltages, in place.</summary>
    public void Solve(Span<Complex> values) => Sweep(values, lower, upper);

    public void SolveTransposed(Span<Complex> values) => Sweep(values, upper, lower);

    private static void Subtract(
        Complex factor, Dictionary<int, Complex> pivotRow, int node, Complex[] diagonal, Dictionary<int, Complex> row)
    {
        foreach (var (column, value) in pivotRow)
        {
            if (column == node)
            {
                diagonal[node] -= factor * value;
            }
            else
            {
                row[column] = row.GetValueOrDefault(column) - (factor * value);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Span<Complex> values, Complex[] inward, Complex[] outward)
    {
        var entry = 0;
        for (var position = 0; position < inversePivots.Length; position++)
        {
            var value = values[position];
            for (var end = starts[position + 1]; entry < end; entry++)
            {
                values[neighbours[entry]] -= inward[entry] * value;
            }
        }

        for (var position = inversePivots.Length - 1; position >= 0; position--)
        {
            var value = values[position] * inversePivots[position];
            for (var start = starts[position]; entry > start;)
            {
                entry--;
                value -= outward[entry] * values[neighbours[entry]];
            }

            values[position] = value;
        }
    }
}
