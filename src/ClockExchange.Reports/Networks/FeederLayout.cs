using ClockExchange.Network;

namespace ClockExchange.Reports.Networks;

/// <summary>
/// Places a feeder's nodes on a grid, outwards from its external grids. The longest way on keeps its row, a spur to a last node
/// hangs just below it, and every other way starts a new row. Files seldom have coordinates, and a map would crowd the houses.
/// </summary>
internal sealed class FeederLayout
{
    /// <summary>How far a spur reaches, in columns and rows.</summary>
    private const double Spur = 0.45;

    private readonly Dictionary<int, List<int>> children = [];
    private readonly Dictionary<int, (double Column, double Row)> places = [];

    public FeederLayout(IEnumerable<int> roots, IEnumerable<Branch> branches)
    {
        var neighbours = branches
            .SelectMany(branch => new[] { (branch.FromNode, branch.ToNode), (branch.ToNode, branch.FromNode) })
            .ToLookup(ends => ends.Item1, ends => ends.Item2);
        foreach (var root in roots.Where(root => neighbours.Contains(root) && !children.ContainsKey(root)))
        {
            Grow(root, neighbours);
            Place(root);
        }
    }

    public int Rows { get; private set; }

    public double Columns => places.Values.Select(place => place.Column).DefaultIfEmpty().Max();

    public (double Column, double Row) this[int node] => places[node];

    /// <summary>Finds a tree from the root, with each node's children sorted by how far they lead.</summary>
    private void Grow(int root, ILookup<int, int> neighbours)
    {
        List<int> reached = [root];
        children[root] = [];
        for (var next = 0; next < reached.Count; next++)
        {
            foreach (var node in neighbours[reached[next]].Where(node => children.TryAdd(node, [])))
            {
                children[reached[next]].Add(node);
                reached.Add(node);
            }
        }

        var lengths = new Dictionary<int, int>();
        foreach (var node in Enumerable.Reverse(reached))
        {
            children[node] = [.. children[node].OrderByDescending(child => lengths[child])];
            lengths[node] = children[node] is [var longest, ..] ? lengths[longest] + 1 : 0;
        }
    }

    /// <summary>The ways that branch off last get the nearest rows, so that none crosses another.</summary>
    private void Place(int root)
    {
        var waiting = new Stack<(int Node, int Column)>([(root, 0)]);
        while (waiting.TryPop(out var start))
        {
            var row = Rows++;
            var (node, column) = start;
            places[node] = (column, row);
            for (; children[node] is [var onward, .. var others]; node = onward)
            {
                if (others is [.., var last] && children[last].Count == 0)
                {
                    places[last] = (column + Spur, row + Spur);
                    others.RemoveAt(others.Count - 1);
                }

                places[onward] = (++column, row);
                foreach (var other in Enumerable.Reverse(others))
                {
                    waiting.Push((other, column));
                }
            }
        }
    }
}
