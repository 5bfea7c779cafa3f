using ClockExchange.Solvers;

namespace ClockExchange.Prosumers;

/// <summary>A feasible set of packages and a value for each, stated twice: as an exact answer and as a model.</summary>
public interface IDevice
{
    /// <summary>The least and most of each product over all feasible packages.</summary>
    VolumeLimits Limits { get; }

    /// <summary>Whether every mix of its answers is feasible, and worth at least that mix of their values.</summary>
    bool IsConvex { get; }

    /// <summary>Its best plan without the market, if it has a supplier of its own.</summary>
    PlanAlone? Alone => null;

    /// <inheritdoc cref="IBidder.CaresOnlyForCost"/>
    bool CaresOnlyForCost => false;

    /// <inheritdoc cref="IBidder.AnswersSteps"/>
    bool AnswersSteps => false;

    /// <summary>Writes every volume of the feasible package with the highest value less price.</summary>
    void Answer(ReadOnlySpan<double> prices, Span<double> package);

    /// <inheritdoc cref="IBidder.Answer(Quote, Span{double})"/>
    double Answer(Quote quote, Span<double> package)
    {
        Answer(quote.Above.AsSpan(), package);
        return 0;
    }

    /// <summary>What a feasible package is worth, before paying for it.</summary>
    double Value(ReadOnlySpan<double> package);

    /// <summary>The same for one of its own answers, which needs none of the leeway that a mix may be given.</summary>
    double ValueOfAnswer(ReadOnlySpan<double> package) => Value(package);

    /// <summary>Adds the feasible set to the model and the value to its objective, and returns the package.</summary>
    Linear[] AddTo(Model model);

    /// <summary>The same, but it may leave out choices that pay only at prices outside the products' ranges.</summary>
    Linear[] AddWithinBands(Model model) => AddTo(model);
}
