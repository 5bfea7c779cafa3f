using System.Numerics;
using System.Runtime.Intrinsics;

namespace ClockExchange;

/// <summary>Vector arithmetic whose rounding does not depend on the processor's vector width.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var (j, lanes) = (0, Vector256<double>.Zero);
        for (; j <= left.Length - 4; j += 4)
        {
            lanes += Vector256.Create(left[j..]) * Vector256.Create(right[j..]);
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

    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> addend)
    {
        var j = 0;
        for (; j <= sum.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            (new Vector<double>(sum[j..]) + (factor * new Vector<double>(addend[j..]))).CopyTo(sum[j..]);
        }

        for (; j < sum.Length; j++)
        {
            sum[j] += factor * addend[j];
        }
    }
}
