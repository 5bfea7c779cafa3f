using System.CommandLine;
using ClockExchange.Learning;
using ClockExchange.Reports;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Learning;
using ClockExchange.Series;

namespace ClockExchange.Cli.Commands;

/// <summary>The flags that carry MLCCE's learning from one auction to the next.</summary>
internal sealed class LearningFlags(Shell shell)
{
    private readonly Option<string?> load = Flags.Path(
        "--load-learning", "FILE", "With mlcce: start from the networks and prices that an earlier auction saved.");

    private readonly Option<string?> save = Flags.Path(
        "--save-learning", "FILE", "With mlcce: save the networks and clearing prices. It may be the file that was loaded.");

    public Option[] All => [load, save];

    /// <summary>Checks both flags before any work is spent, and reads the learning to start from, if there is any.</summary>
    public SavedLearning? Load(ParseResult line, string rule, Scenario scenario)
    {
        if (rule != "mlcce" && Array.Find(All, flag => line.GetResult(flag) is not null) is { } given)
        {
            throw new InputException($"{given.Name} needs --rule mlcce, but the rule is {rule}.");
        }

        if (line.GetValue(save) is { } target)
        {
            CheckTarget(target);
        }

        if (line.GetValue(load) is not { } path)
        {
            return null;
        }

        var learning = LearningFile.Load(path, scenario.Products);
        var learned = LearningFile.MembersOf(learning);
        var known = scenario.Members.Count(member => learned.Contains(member.Name));
        var added = scenario.Members.Length - known;
        var departed = learned.Count - known;
        shell.Note($"Starting from {path}. Members: {known} known, {added} new, {departed} departed.");
        return learning;
    }

    /// <summary>The file to write with the auction's other results, if one was asked for.</summary>
    public OutputFile[] Saved(ParseResult line, IPriceRule rule, Outcome outcome)
    {
        if (line.GetValue(save) is not { } path || rule is not MlcceRule learner)
        {
            return [];
        }

        var learning = learner.Save(outcome, shell.Cancellation);
        return [new(path, stream => LearningFile.Write(stream, learning))];
    }

    private static void CheckTarget(string path)
    {
        OutputFile.CheckFolder(Path.GetDirectoryName(path) ?? "");
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"{path}: cannot write here, because this is a folder and not a file.");
        }

        // A slip of the hand must not cost the user a market file.
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !LearningFile.IsOne(path))
        {
            throw new InputException($"{path}: this file is not saved learning, so it is not overwritten. Choose another name.");
        }
    }
}
