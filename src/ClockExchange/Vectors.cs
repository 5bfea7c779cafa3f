using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ClockExchange;

/// <summary>
/// Vector arithmetic whose rounding does not depend on the processor's vector width. The vectors are short, so each length is
/// checked once, by a slice, and not at every load.
/// </summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        var (j, lanes) = (0, Vector256<double>.Zero);
        for (; j <= left.Length - 4; j += 4)
        {
            lanes += Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(left), (nuint)j)
                * Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(right), (nuint)j);
        }

        var sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (; j < left.Length; j++)
        {
            sum += left[j] * right[j];
        }

        return sum;
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> addend)
    {
        addend = addend[..sum.Length];
        var (j, scale) = (0, Vector.Create(factor));
        for (; j <= sum.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            (Load(sum, j) + (scale * Load(addend, j))).StoreUnsafe(ref MemoryMarshal.GetReference(sum), (nuint)j);
        }

        for (; j < sum.Length; j++)
        {
            sum[j] += factor * addend[j];
        }
    }

    /// <summary>
    /// Adds the weighted outer products of four rows, each with itself, to the lower triangle of a row-major matrix. It takes
    /// four at once, since the matrix's trips through memory are most of the cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuterProducts(Span<double> matrix, ReadOnlySpan<double> weights, ReadOnlySpan<double> rows)
    {
        var size = rows.Length / 4;
        ReadOnlySpan<double> a = rows[..size], b = rows.Slice(size, size);
        ReadOnlySpan<double> c = rows.Slice(2 * size, size), d = rows.Slice(3 * size, size);
        for (var i = 0; i < size; i++)
        {
            var (fa, fb, fc, fd) = (weights[0] * a[i], weights[1] * b[i], weights[2] * c[i], weights[3] * d[i]);
            var (va, vb, vc, vd, j) = (Vector.Create(fa), Vector.Create(fb), Vector.Create(fc), Vector.Create(fd), 0);
            var row = matrix.Slice(i * size, size);
            for (var end = Math.Min(i, size - Vector<double>.Count); j <= end; j += Vector<double>.Count)
            {
                var sum = (va * Load(a, j)) + (vb * Load(b, j)) + ((vc * Load(c, j)) + (vd * Load(d, j)));
                (Load(row, j) + sum).StoreUnsafe(ref MemoryMarshal.GetReference(row), (nuint)j);
            }

            for (; j <= i; j++)
            {
                row[j] += (fa * a[j]) + (fb * b[j]) + ((fc * c[j]) + (fd * d[j]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, int start) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);
}
