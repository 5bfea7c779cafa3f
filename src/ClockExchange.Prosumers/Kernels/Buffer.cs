using System.Runtime.CompilerServices;

namespace ClockExchange.Prosumers.Kernels;

/// <summary>A list that hands out references and keeps its memory, so that a warm kernel allocates nothing.</summary>
internal sealed class Buffer<T>
    where T : struct
{
    private T[] items = new T[64];

    /// <summary>The number of items. Lowering it drops those at the end.</summary>
    public int Count { get; set; }

    public ref T this[int index] => ref items[index];

    public Span<T> this[int from, int to] => items.AsSpan(from, to - from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item)
    {
        if (Count == items.Length)
        {
            Array.Resize(ref items, 2 * Count);
        }

        items[Count++] = item;
    }
}
