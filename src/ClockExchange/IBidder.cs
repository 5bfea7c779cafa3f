namespace ClockExchange;

/// <summary>A participant that answers package queries. Its preferences stay behind this interface.</summary>
public interface IBidder
{
    /// <summary>A name that no other bidder has.</summary>
    string Name { get; }

    /// <summary>The volumes that its answers stay within.</summary>
    VolumeLimits Limits { get; }

    /// <summary>
    /// Whether it can run any weighted mean of its answers and its plan alone, and values it at least at their mean.
    /// </summary>
    bool AcceptsMixes => false;

    /// <summary>
    /// Its best plan without the market. With it, the closing match never leaves the member worse off than that.
    /// </summary>
    PlanAlone? Alone => null;

    /// <summary>
    /// Whether all of its answers and its plan alone serve it equally well, apart from what they cost. The closing match then
    /// knows its values and needs fewer rounds. Such a member waives credit, but is still no worse off than alone.
    /// </summary>
    bool CaresOnlyForCost => false;

    /// <summary>
    /// Whether it answers stepped quotes, by which the auto rule draws an offer that fits the others. A member that has been
    /// asked one waives credit, but is still no worse off than alone.
    /// </summary>
    bool AnswersSteps => false;

    /// <summary>Writes the package that it wants most at these prices. Different bidders are asked at the same time.</summary>
    /// <param name="prices">The price of each product.</param>
    /// <param name="package">Zeros on entry. Takes the volume of each product; buying is positive.</param>
    void Answer(ReadOnlySpan<double> prices, Span<double> package);

    /// <summary>Answers a quote, which is plain unless it <see cref="AnswersSteps"/>. By default it answers exactly.</summary>
    /// <param name="quote">What each package costs.</param>
    /// <param name="package">Zeros on entry. Takes the volume of each product; buying is positive.</param>
    /// <returns>
    /// The gap: the most money by which another package may be better for it, or 0 if this one is proven best. Even an answer
    /// with a gap must be no worse for it than its plan alone. A member that states a gap waives credit.
    /// </returns>
    double Answer(Quote quote, Span<double> package)
    {
        Answer(quote.Above.AsSpan(), package);
        return 0;
    }
}
