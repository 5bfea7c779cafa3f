using System.CommandLine;
using ClockExchange.Series;

namespace ClockExchange.Cli;

/// <summary>Words the mistakes in a command line.</summary>
internal static class Usage
{
    public static string[] Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;

        // An unknown flag before the file is taken for the file, so look among all the words for it.
        var flags = command.Options.Select(option => option.Name).Append("--help").ToArray();
        var stray = parsed.UnmatchedTokens.Concat(parsed.Tokens.Select(token => token.Value))
            .FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && word != "--" && !flags.Contains(word));
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [[not '-', ..] word, ..])
        {
            return [Spelling.Unknown("command", word, [.. command.Subcommands.Select(known => known.Name)]) + "."];
        }

        if (stray is not null)
        {
            return [Spelling.Unknown("option", stray, flags) + "."];
        }

        var hint = $" See 'clockx {(command is RootCommand ? "" : command.Name + " ")}--help'.";
        return [.. parsed.Errors.Select((error, i) => error.Message + (i == parsed.Errors.Count - 1 ? hint : ""))];
    }
}
