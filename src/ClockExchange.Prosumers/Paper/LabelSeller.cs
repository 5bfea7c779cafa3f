using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A producer that sells each kWh under one of the labels that it qualifies for, which are its product kinds.</summary>
/// <param name="totals">For each slot, the range and cost of its sales under all labels together.</param>
/// <param name="labels">The number of its labels.</param>
public sealed class LabelSeller(Curve[] totals, int labels) : IDevice
{
    public VolumeLimits Limits { get; } = new(
        [.. Enumerable.Repeat(totals, labels).SelectMany(slots => slots.Select(total => total.Least))],
        new double[new ProductIndex(labels, totals.Length).Count]);

    public bool IsConvex => true;

    private ProductIndex Index => new(labels, totals.Length);

    public void Answer(ReadOnlySpan<double> prices, Span<double> package)
    {
        package.Clear();
        for (var h = 0; h < totals.Length; h++)
        {
            var dearest = Index.Position(0, h);
            for (var label = 1; label < labels; label++)
            {
                var j = Index.Position(label, h);
                dearest = prices[j] > prices[dearest] ? j : dearest;
            }

            package[dearest] = totals[h].Best(prices[dearest]);
        }
    }

    public double Value(ReadOnlySpan<double> package)
    {
        var value = 0.0;
        for (var h = 0; h < totals.Length; h++)
        {
            var total = 0.0;
            for (var label = 0; label < labels; label++)
            {
                total += package[Index.Position(label, h)];
            }

            value += totals[h].Value(total);
        }

        return value;
    }

    public Linear[] AddTo(Model model)
    {
        Linear[] package = [.. Limits.Least.Select(least => model.Continuous(least, 0))];
        foreach (var (h, total) in totals.Index())
        {
            model.Equal(
                total.AddTo(model), Linear.Sum(Enumerable.Range(0, labels).Select(label => package[Index.Position(label, h)])));
        }

        return package;
    }
}
