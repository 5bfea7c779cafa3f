namespace ClockExchange.Solvers;

/// <summary>Solves any <see cref="Model"/>.</summary>
internal static class Miqp
{
    public static Solution Solve(Model model) =>
        model.Columns.Any(column => column.IsBinary) ? Scip.Solve(model) : Highs.Solve(model);
}
