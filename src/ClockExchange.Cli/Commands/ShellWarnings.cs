using ClockExchange.Reports;

namespace ClockExchange.Cli.Commands;

internal static class ShellWarnings
{
    private const int MostShown = 20;

    /// <summary>Shows the first warnings, and counts the rest.</summary>
    public static void Warn<T>(this Shell shell, IReadOnlyCollection<T> warnings)
    {
        foreach (var warning in warnings.Take(MostShown))
        {
            shell.Note($"warning: {warning}");
        }

        if (warnings.Count > MostShown)
        {
            shell.Note($"warning: {Terminal.Number(warnings.Count - MostShown, 0)} more; --json lists them all.");
        }
    }
}
