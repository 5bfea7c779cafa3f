using System.CommandLine;
using System.CommandLine.Help;
using ClockExchange.Cli.Commands;
using ClockExchange.Series;

namespace ClockExchange.Cli;

/// <summary>The program: picks the command, and turns every failure into a message and an exit status.</summary>
internal static class Clockx
{
    private const int Failure = 1;
    private const int BadInput = 2;

    public static int Run(string[] args, Shell shell)
    {
        try
        {
            return Dispatch(args.Length > 0 ? args : ["--help"], shell);
        }
        catch (InputException error)
        {
            foreach (var problem in error.Problems)
            {
                shell.Note($"error: {problem}");
            }

            return BadInput;
        }
        catch (Exception error)
        {
            shell.Note(error is OperationCanceledException ? "Cancelled; nothing was written." : $"error: {error.Message}");
            return Failure;
        }
    }

    private static int Dispatch(string[] args, Shell shell)
    {
        var root = new RootCommand("Clears local energy markets with a combinatorial clock exchange.")
        {
            new InitCommand(shell),
            new BacktestCommand(shell),
            new ClearCommand(shell),
            new RespondCommand(shell),
            new OptimumCommand(shell),
            new StudyCommand(shell),
            new GenerateCommand(shell),
            new SeriesCommand(shell),
            new FlowCommand(shell),
            new ServeCommand(shell),
            new AgentCommand(shell),
            new AuditCommand(shell),
            new BackupCommand(shell),
            new MoveCommand(shell),
        };
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        // Without a replacer, a file named @x is a file and not a list of arguments.
        var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is not HelpWithExamples)
        {
            throw new InputException(Usage.Explain(parsed));
        }

        using var output = new StreamWriter(shell.Output, leaveOpen: true);
        return parsed.Invoke(new() { Output = output, Error = shell.Error, EnableDefaultExceptionHandler = false });
    }
}
