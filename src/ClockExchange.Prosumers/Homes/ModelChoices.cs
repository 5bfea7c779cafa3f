using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

internal static class ModelChoices
{
    /// <summary>Lets at most one of two amounts be above 0, given the most that each can be.</summary>
    public static void OnlyOne(this Model model, Linear one, double mostOfOne, Linear other, double mostOfOther)
    {
        if (mostOfOne > 0 && mostOfOther > 0)
        {
            var first = model.Binary();
            model.AtMost(one, mostOfOne * first);
            model.AtMost(other, mostOfOther * (1 - first));
        }
    }
}
