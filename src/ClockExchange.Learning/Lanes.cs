using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ClockExchange.Learning;

/// <summary>Arithmetic on four numbers at a time. The width is fixed, so every processor rounds alike.</summary>
internal static class Lanes
{
    public const int Width = 4;

    public static int Padded(int length) => (length + Width - 1) / Width * Width;

    /// <summary>The whole groups of four in these numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector256<double>> Of(Span<double> numbers) => MemoryMarshal.Cast<double, Vector256<double>>(numbers);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector256<double>>(right)[..lefts.Length];
        var sums = Vector256<double>.Zero;
        for (var j = 0; j < lefts.Length; j++)
        {
            sums += lefts[j] * rights[j];
        }

        var halves = sums.GetLower() + sums.GetUpper();
        var sum = halves[0] + halves[1];
        for (var j = lefts.Length * Width; j < left.Length; j++)
        {
            sum += left[j] * right[j];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> addend)
    {
        var sums = Of(sum);
        var addends = MemoryMarshal.Cast<double, Vector256<double>>(addend)[..sums.Length];
        for (var j = 0; j < sums.Length; j++)
        {
            sums[j] += factor * addends[j];
        }

        for (var j = sums.Length * Width; j < sum.Length; j++)
        {
            sum[j] += factor * addend[j];
        }
    }
}
