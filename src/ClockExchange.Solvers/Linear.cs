namespace ClockExchange.Solvers;

/// <summary>A constant plus a weighted sum of a model's variables. A variable is the simplest such expression.</summary>
public sealed class Linear
{
    private Linear(ImmutableArray<(int Variable, double Weight)> terms, double constant) => (Terms, Constant) = (terms, constant);

    /// <summary>The terms, in which a variable may repeat.</summary>
    public ImmutableArray<(int Variable, double Weight)> Terms { get; }

    public double Constant { get; }

    public static implicit operator Linear(double constant) => new([], constant);

    public static Linear operator +(Linear left, Linear right) =>
        new(left.Terms.AddRange(right.Terms), left.Constant + right.Constant);

    public static Linear operator -(Linear left, Linear right) => left + -right;

    public static Linear operator -(Linear expression) => -1 * expression;

    public static Linear operator *(double factor, Linear expression) =>
        new([.. expression.Terms.Select(term => (term.Variable, factor * term.Weight))], factor * expression.Constant);

    public static Linear Variable(int index) => new([(index, 1)], 0);

    public static Linear Sum(IEnumerable<Linear> expressions)
    {
        var all = expressions.ToList();
        return new([.. all.SelectMany(expression => expression.Terms)], all.Sum(expression => expression.Constant));
    }

    /// <summary>The terms with each variable once and no zero weight, as solvers want them.</summary>
    public (int[] Variables, double[] Weights) Merged()
    {
        var merged = Terms.AggregateBy(term => term.Variable, 0.0, (sum, term) => sum + term.Weight)
            .Where(term => term.Value != 0).ToList();
        return ([.. merged.Select(term => term.Key)], [.. merged.Select(term => term.Value)]);
    }
}
