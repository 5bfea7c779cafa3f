using System.Runtime.InteropServices;

namespace ClockExchange;

/// <summary>
/// Lets equal lists be one array. Most members of a large market have the same tariff and one of a few batteries, and a copy
/// for each would take most of the memory.
/// </summary>
internal static class SharedLists
{
    /// <summary>The lists of each type that are remembered. A list that has been forgotten is merely kept twice.</summary>
    private const int Remembered = 256;

    /// <summary>This list, or a recent one with the very same bits. Nobody may write to either afterwards.</summary>
    public static T[] Share<T>(T[] list)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(list.AsSpan());
        var hash = new HashCode();
        hash.AddBytes(bytes);
        ref var recent = ref Recent<T>.Lists[(uint)hash.ToHashCode() % Remembered];
        if (Volatile.Read(ref recent) is { } known && bytes.SequenceEqual(MemoryMarshal.AsBytes(known.AsSpan())))
        {
            return known;
        }

        Volatile.Write(ref recent, list);
        return list;
    }

    private static class Recent<T>
    {
        public static readonly T[]?[] Lists = new T[Remembered][];
    }
}
