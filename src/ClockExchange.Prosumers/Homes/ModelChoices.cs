using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

internal static class ModelChoices
{
    /// <summary>
    /// Lets at most one of two amounts be above 0, given the most of each. It returns the binary that picks the first.
    /// </summary>
    public static Linear OnlyOne(this Model model, Linear one, double mostOfOne, Linear other, double mostOfOther)
    {
        var first = model.Binary();
        model.AtMost(one, mostOfOne * first);
        model.AtMost(other, mostOfOther * (1 - first));
        return first;
    }
}
