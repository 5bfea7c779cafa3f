namespace ClockExchange.Network.Flow;

/// <summary>
/// Some supplied islands of a feeder, made ready for many flows. The nodes whose voltage is unknown stand first, and those of the
/// external grids after them. Threads may share it.
/// </summary>
internal sealed class Circuit
{
    public const int Absent = -1;

    private readonly int[] positions;

    public Circuit(Feeder feeder, IReadOnlySet<int> islands)
    {
        bool IsInside(int node) => islands.Contains(feeder.Islands.Find(node));
        var held = feeder.Infeeds.Where(infeed => IsInside(infeed.Node)).ToDictionary(infeed => infeed.Node);
        int[] free = [.. Enumerable.Range(0, feeder.Nodes).Where(node => IsInside(node) && !held.ContainsKey(node))];
        Unknowns = free.Length;
        positions = [.. Enumerable.Repeat(Absent, feeder.Nodes)];
        foreach (var (position, node) in free.Concat(held.Keys).Index())
        {
            positions[node] = position;
        }

        var diagonal = new Complex[Unknowns];
        var rows = Array.ConvertAll(free, _ => new Dictionary<int, Complex>());
        var driven = new Complex[Unknowns];
        foreach (var branch in feeder.Branches.Where(branch => IsInside(branch.FromNode)))
        {
            Stamp(branch.FromNode, branch.ToNode, branch.From);
            Stamp(branch.ToNode, branch.FromNode, branch.To);
        }

        Admittance = new(diagonal, rows);
        Unloaded = [.. driven, .. held.Values.Select(infeed => infeed.Voltage)];
        foreach (var (row, node) in free.Index())
        {
            positions[node] = Admittance.Positions[row];
            Unloaded[positions[node]] = driven[row];
        }

        Admittance.Solve(Unloaded);

        void Stamp(int node, int other, BranchEnd end)
        {
            var row = positions[node];
            if (row >= Unknowns)
            {
                return;
            }

            diagonal[row] += end.Own;
            if (other == node)
            {
                diagonal[row] += end.Across;
            }
            else if (held.TryGetValue(other, out var infeed))
            {
                driven[row] -= end.Across * infeed.Voltage;
            }
            else
            {
                rows[row][positions[other]] = rows[row].GetValueOrDefault(positions[other]) + end.Across;
            }
        }
    }

    public int Unknowns { get; }

    public FactoredAdmittance Admittance { get; }

    /// <summary>The voltage at each position with no load at all.</summary>
    public Complex[] Unloaded { get; }

    /// <summary>Where a node stands, or <see cref="Absent"/>.</summary>
    public int PositionOf(int node) => positions[node];
}
