using System.Text.RegularExpressions;
using ClockExchange.Scenarios;
using ClockExchange.Studies.Backtests;
using NodaTime;

namespace ClockExchange.Bench.Backtests;

/// <summary>Runs of a community in the reference data, whose scenario may be changed first.</summary>
/// <param name="Folder">Its folder in <c>communities</c>.</param>
/// <param name="Starts">The first day of each run.</param>
/// <param name="Days">The length of each.</param>
internal sealed partial record Case(string Folder, LocalDate[] Starts, int Days)
{
    /// <summary>Six fortnights, eight weeks apart.</summary>
    public static Case Citylearn { get; } =
        new("citylearn-17", [.. Enumerable.Range(0, 6).Select(k => new LocalDate(2016, 8, 29).PlusWeeks(8 * k))], 14);

    public static Case Village { get; } = new("village-57", [new(2024, 4, 16)], 28);

    public static BacktestSettings TwentyRounds { get; } = new() { Options = new() { MaxRounds = 20 }, WithHindsight = false };

    /// <summary>Turns the text of its scenario into the one to run.</summary>
    public Func<string, string> Change { get; init; } = text => text;

    public Case WithTheSunKnown() =>
        this with { Change = text => Solar().Replace(text, "type: solar, profile: $1, forecast: $1") };

    public Backtest[] Run(BacktestSettings settings) => Open(file =>
        Array.ConvertAll(Starts, start => Backtest.Run(file, file.Real(start), start.PlusDays(Days - 1), settings)));

    public T Open<T>(Func<CommunityFile, T> use)
    {
        var source = Path.GetFullPath(Measure.Shared($"communities/{Folder}"));
        var scratch = Directory.CreateTempSubdirectory("clockx-bench");
        try
        {
            var text = Change(File.ReadAllText(Path.Combine(source, "community.yaml")));
            var path = Path.Combine(scratch.FullName, "community.yaml");
            File.WriteAllText(path, text.Replace("{file: ", $"{{file: {source}/", StringComparison.Ordinal));
            return use(CommunityFile.Open(path)!);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    [GeneratedRegex(@"type: solar, profile: (\{[^}]*\})")]
    private static partial Regex Solar();
}
