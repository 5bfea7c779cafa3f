namespace ClockExchange.Network;

/// <summary>Which of the numbers from 0 have been joined.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];
    private readonly int[] sizes = [.. Enumerable.Repeat(1, count)];

    /// <summary>The number that stands for an item's set. It changes nothing, so threads may share it.</summary>
    public int Find(int item)
    {
        while (parents[item] != item)
        {
            item = parents[item];
        }

        return item;
    }

    /// <summary>Joins two sets, and tells whether they were apart.</summary>
    public bool Join(int one, int other)
    {
        var large = Find(one);
        var small = Find(other);
        if (large == small)
        {
            return false;
        }

        if (sizes[large] < sizes[small])
        {
            (large, small) = (small, large);
        }

        parents[small] = large;
        sizes[large] += sizes[small];
        return true;
    }
}
