namespace ClockExchange.Solvers;

/// <summary>A maximisation with linear constraints, binary variables and a concave, separable quadratic objective.</summary>
public sealed class Model
{
    private readonly List<Column> columns = [];
    private readonly List<Row> rows = [];

    public IReadOnlyList<Column> Columns => columns;

    public IReadOnlyList<Row> Rows => rows;

    /// <summary>The objective's constant.</summary>
    public double Offset { get; private set; }

    public Linear Continuous(double least, double most) => Add(new(least, most, IsBinary: false, Gain: 0, Penalty: 0));

    public Linear Binary() => Add(new(0, 1, IsBinary: true, Gain: 0, Penalty: 0));

    /// <summary>Requires least ≤ expression ≤ most, and returns the number of that row.</summary>
    public int Between(double least, Linear expression, double most)
    {
        var (variables, weights) = expression.Merged();
        rows.Add(new(variables, weights, least - expression.Constant, most - expression.Constant));
        return rows.Count - 1;
    }

    public int Equal(Linear left, Linear right) => Between(0, left - right, 0);

    public void AtMost(Linear left, Linear right) => Between(double.NegativeInfinity, left - right, 0);

    /// <summary>Adds to the objective.</summary>
    public void Gain(Linear expression)
    {
        Offset += expression.Constant;
        foreach (var (variable, weight) in expression.Terms)
        {
            columns[variable] = columns[variable] with { Gain = columns[variable].Gain + weight };
        }
    }

    /// <summary>Takes weight × (variable − target)² from the objective.</summary>
    public void Penalise(Linear variable, double weight, double target)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(weight);
        var index = variable is { Terms: [(var only, 1)], Constant: 0 }
            ? only
            : throw new ArgumentException("Not a plain variable.");
        columns[index] = columns[index] with { Penalty = columns[index].Penalty + weight };
        Gain((2 * weight * target * variable) - (weight * target * target));
    }

    /// <summary>A copy with more rows.</summary>
    public Model With(IEnumerable<Row> more)
    {
        var copy = new Model { Offset = Offset };
        copy.columns.AddRange(columns);
        copy.rows.AddRange([.. rows, .. more]);
        return copy;
    }

    private Linear Add(Column column)
    {
        columns.Add(column);
        return Linear.Variable(columns.Count - 1);
    }

    /// <summary>A variable x, which adds Gain × x − Penalty × x² to the objective.</summary>
    public readonly record struct Column(double Least, double Most, bool IsBinary, double Gain, double Penalty);

    public readonly record struct Row(int[] Variables, double[] Weights, double Least, double Most);
}
