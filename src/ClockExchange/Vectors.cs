using System.Numerics;

namespace ClockExchange;

/// <summary>Vector arithmetic whose rounding does not depend on the processor's vector width.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var j = 0; j < left.Length; j++)
        {
            sum += left[j] * right[j];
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
