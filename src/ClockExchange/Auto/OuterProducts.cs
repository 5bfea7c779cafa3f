using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ClockExchange.Auto;

/// <summary>
/// Rows of one length, and the weighted sum of each row's outer product with itself, which is most of the match's work. Rows
/// are added four at a time in their order, so the rounding does not depend on the processor's vector width.
/// </summary>
internal sealed class OuterProducts
{
    /// <summary>The rows whose products are summed before they are added to the matrix.</summary>
    private const int Group = 4;

    /// <summary>The entries of one vector. Rows are padded with zeros to a multiple of it.</summary>
    public const int Lanes = 8;

    /// <summary>The rows taken at once. A day of them, plain and weighted, fits the processor's first cache.</summary>
    private const int Batch = 16;

    private readonly int length;
    private readonly int stride;
    private readonly double[] rows;
    private readonly double[] weighted;
    private readonly double[] sum;

    /// <summary>The starts of the vectors in which the batch is not 0. Most devices leave much of the day alone.</summary>
    private readonly int[] used;

    public OuterProducts(int count, int length)
    {
        this.length = length;
        stride = RoundUp(length, Lanes);
        rows = new double[RoundUp(count, Batch) * stride];
        weighted = new double[Batch * stride];
        sum = new double[stride * stride];
        used = new int[stride / Lanes];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => rows.AsSpan(row * stride, length);

    /// <summary>Writes the sum to the lower triangle of a row-major matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<double> weights, Span<double> matrix)
    {
        Array.Clear(sum);
        for (var first = 0; first < weights.Length; first += Batch)
        {
            var batch = rows.AsSpan(first * stride, Batch * stride);
            var count = Weigh(batch, weights[first..]);
            for (var a = 0; a < count; a++)
            {
                for (var b = 0; b <= a; b++)
                {
                    AddTile(batch, used[a], used[b]);
                    AddTile(batch, used[a] + Group, used[b]);
                }
            }
        }

        for (var i = 0; i < length; i++)
        {
            sum.AsSpan(i * stride, i + 1).CopyTo(matrix[(i * length)..]);
        }
    }

    private static int RoundUp(int number, int unit) => (number + unit - 1) / unit * unit;

    /// <summary>Weighs a batch, lists the vectors that it uses, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Weigh(ReadOnlySpan<double> batch, ReadOnlySpan<double> weights)
    {
        var count = 0;
        for (var j = 0; j < stride; j += Lanes)
        {
            var any = Vector512<double>.Zero;
            for (var row = 0; row < Batch; row++)
            {
                var entries = Vector512.Create(batch.Slice((row * stride) + j, Lanes));
                var weight = row < weights.Length ? weights[row] : 0;
                (entries * weight).CopyTo(weighted.AsSpan((row * stride) + j, Lanes));
                any |= entries;
            }

            if (any != Vector512<double>.Zero)
            {
                used[count++] = j;
            }
        }

        return count;
    }

    /// <summary>Adds a batch to the four rows of the sum from i on, in one vector from j on. They stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTile(ReadOnlySpan<double> batch, int i, int j)
    {
        var step = (nuint)stride;
        ref var tile = ref sum[(i * stride) + j];
        var first = Vector512.LoadUnsafe(ref tile);
        var second = Vector512.LoadUnsafe(ref tile, step);
        var third = Vector512.LoadUnsafe(ref tile, 2 * step);
        var fourth = Vector512.LoadUnsafe(ref tile, 3 * step);
        for (var row = 0; row < Batch; row += Group)
        {
            ref var entries = ref Unsafe.Add(ref MemoryMarshal.GetReference(batch), (row * stride) + j);
            var a = Vector512.LoadUnsafe(ref entries);
            var b = Vector512.LoadUnsafe(ref entries, step);
            var c = Vector512.LoadUnsafe(ref entries, 2 * step);
            var d = Vector512.LoadUnsafe(ref entries, 3 * step);
            ref var factors = ref weighted[(row * stride) + i];
            first += Combine(ref factors, step, a, b, c, d);
            second += Combine(ref Unsafe.Add(ref factors, 1), step, a, b, c, d);
            third += Combine(ref Unsafe.Add(ref factors, 2), step, a, b, c, d);
            fourth += Combine(ref Unsafe.Add(ref factors, 3), step, a, b, c, d);
        }

        first.StoreUnsafe(ref tile);
        second.StoreUnsafe(ref tile, step);
        third.StoreUnsafe(ref tile, 2 * step);
        fourth.StoreUnsafe(ref tile, 3 * step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Combine(
        ref double factors, nuint step, Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d) =>
        (a * factors) + (b * Unsafe.Add(ref factors, step))
        + ((c * Unsafe.Add(ref factors, 2 * step)) + (d * Unsafe.Add(ref factors, 3 * step)));
}
