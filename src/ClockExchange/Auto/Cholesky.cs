namespace ClockExchange.Auto;

/// <summary>Solves positive definite systems in place. Only the lower triangle of the row-major matrix is used.</summary>
internal static class Cholesky
{
    /// <summary>A pivot below this share of its diagonal entry is all rounding.</summary>
    private const double LostPivot = 1e-15;

    /// <summary>Dividing by this leaves nothing, and its square does not overflow.</summary>
    private const double Huge = 1e100;

    public static void Factor(double[] matrix, int size)
    {
        for (var i = 0; i < size; i++)
        {
            var row = matrix.AsSpan(i * size, i + 1);
            for (var j = 0; j < i; j++)
            {
                row[j] = (row[j] - Vectors.Dot(row[..j], matrix.AsSpan(j * size, j))) / matrix[(j * size) + j];
            }

            // A pivot lost to rounding is a direction that the system does not determine, so the solution stays out of it.
            var pivot = row[i] - Vectors.Dot(row[..i], row[..i]);
            row[i] = pivot > LostPivot * row[i] ? Math.Sqrt(pivot) : Huge;
        }
    }

    public static void Solve(double[] factor, Span<double> right)
    {
        var size = right.Length;
        for (var i = 0; i < size; i++)
        {
            right[i] = (right[i] - Vectors.Dot(factor.AsSpan(i * size, i), right[..i])) / factor[(i * size) + i];
        }

        for (var i = size - 1; i >= 0; i--)
        {
            right[i] /= factor[(i * size) + i];
            Vectors.AddScaled(right[..i], -right[i], factor.AsSpan(i * size, i));
        }
    }
}
