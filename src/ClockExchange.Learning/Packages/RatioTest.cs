using System.Runtime.Intrinsics;

namespace ClockExchange.Learning.Packages;

/// <summary>Ranks the columns of a <see cref="Tableau"/> by what they cost for each unit by which they mend one row.</summary>
internal sealed class RatioTest(int paddedColumns)
{
    private const double SmallestPivot = 1e-10;

    private readonly double[] ratios = new double[paddedColumns];

    /// <param name="row">How the row changes with each column.</param>
    /// <param name="direction">1 if the row must rise, and −1 if it must fall.</param>
    /// <param name="objective">How the objective changes with each column.</param>
    /// <param name="room">How far each column can move, and which way.</param>
    public void Price(Span<double> row, double direction, Span<double> objective, Span<double> room)
    {
        var costs = Lanes.Of(ratios);
        var slope = Lanes.Of(row)[..costs.Length];
        var reduced = Lanes.Of(objective)[..costs.Length];
        var rooms = Lanes.Of(room)[..costs.Length];
        for (var j = 0; j < costs.Length; j++)
        {
            var size = Vector256.Abs(slope[j]);
            var helps = Vector256.GreaterThan(direction * slope[j] * rooms[j], Vector256<double>.Zero)
                & Vector256.GreaterThan(size, Vector256.Create(SmallestPivot));

            // The small addend breaks ties towards the largest pivot.
            var ratio = (Vector256.Abs(reduced[j]) + Vector256.Create(1e-14)) / size;
            costs[j] = Vector256.ConditionalSelect(helps, ratio, Vector256.Create(double.PositiveInfinity));
        }
    }

    /// <summary>The ratio is infinite once no column can help.</summary>
    public (int Column, double Ratio) TakeCheapest()
    {
        var (least, where) = (Vector256.Create(double.PositiveInfinity), Vector256<double>.Zero);
        var index = Vector256<double>.Indices;
        foreach (var costs in Lanes.Of(ratios))
        {
            where = Vector256.ConditionalSelect(Vector256.LessThan(costs, least), index, where);
            least = Vector256.MinNative(costs, least);
            index += Vector256.Create((double)Lanes.Width);
        }

        var halves = Vector128.MinNative(least.GetLower(), least.GetUpper());
        var ratio = double.MinNative(halves[0], halves[1]);
        var column = (int)where[Vector256.IndexOf(least, ratio)];
        ratios[column] = double.PositiveInfinity;
        return (column, ratio);
    }
}
