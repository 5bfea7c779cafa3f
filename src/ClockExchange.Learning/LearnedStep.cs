using ClockExchange.Learning.Training;

namespace ClockExchange.Learning;

/// <summary>The step along the excess demand at which the learned dual is least.</summary>
internal static class LearnedStep
{
    private const int Halvings = 10;

    /// <summary>Finds where the dual's slope changes sign, or the bound towards which it falls.</summary>
    public static double Find(MarketModel model, Round round, double shortest, double longest, CancellationToken cancellation)
    {
        model.Train(cancellation);
        if (!Falls(shortest))
        {
            return shortest;
        }

        if (Falls(longest))
        {
            return longest;
        }

        for (var i = 0; i < Halvings; i++)
        {
            var middle = (shortest + longest) / 2;
            (shortest, longest) = Falls(middle) ? (middle, longest) : (shortest, middle);
        }

        return (shortest + longest) / 2;

        bool Falls(double step)
        {
            var moved = CceRule.Move(round, step);
            var prices = model.Market.Project(moved);
            var demand = model.ExcessDemand(prices, cancellation);

            // A price held at the edge of its band no longer moves with the step.
            return demand.Select((excess, j) => prices[j] == moved[j] ? excess * round.ExcessDemand[j] : 0).Sum() > 0;
        }
    }
}
