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
        var lanes = Vector256<double>.Zero;
        var j = 0;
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
        var scale = Vector.Create(factor);
        var j = 0;
        for (; j <= sum.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            (Load(sum, j) + (scale * Load(addend, j))).StoreUnsafe(ref MemoryMarshal.GetReference(sum), (nuint)j);
        }

        for (; j < sum.Length; j++)
        {
            sum[j] += factor * addend[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> difference)
    {
        left = left[..difference.Length];
        right = right[..difference.Length];
        var j = 0;
        for (; j <= difference.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            (Load(left, j) - Load(right, j)).StoreUnsafe(ref MemoryMarshal.GetReference(difference), (nuint)j);
        }

        for (; j < difference.Length; j++)
        {
            difference[j] = left[j] - right[j];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, int start) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start);
}
