using System.Text.Json;

namespace ClockExchange.Tests.Series;

/// <summary>Made-up files in the layouts of real exports, run with the commands of their cases.json.</summary>
public sealed class FaultCaseTests : SeriesTest
{
    private static readonly string Faults = Repository.File("tests/ClockExchange.Tests/Series/Faults");

    private static readonly Dictionary<string, string[]> Commands = JsonElement.Parse(File.ReadAllText($"{Faults}/cases.json"))
        .EnumerateArray().Select(each => each.Items("args").Select(word => word.GetString()!).ToArray())
        .ToDictionary(words => words[1]);

    public static TheoryData<string, int, double, string> Sums { get; } = new()
    {
        { "two-tables.csv", 1, 8.05, "2025-06-02" },
        { "read-at-end.csv", 24, 10.35, "2025-06-02" },
        { "flat-counter.csv", 6, 0, "" },
        { "counter-starts-at-0.csv", 24, 7.85, "2025-06-02" },
        { "hourly-ends-cet.csv", 24, 8.05, "2025-12-01" },
        { "nordpool-mac.csv", 24, 7.488, "2025-06-02" },
        { "status-cell-unnamed.csv", 24, 8.05, "2025-06-02" },
        { "total-no-label.csv", 24, 8.05, "2025-06-02" },
        { "kl-hour-range.csv", 24, 14.76, "2025-06-02" },
        { "eda-report.csv", 24, 8.05, "2025-06-02" },
        { "multi-row-header.csv", 24, 10.8, "2025-06-02" },
        { "awattar.json", 24, 2.196, "2025-06-02" },
        { "entsoe-a44.xml", 24, 2.196, "2025-06-02" },
        { "periods-no-date.csv", 24, 8.05, "2025-06-02" },
        { "dates-from-1904.xlsx", 48, 57.3, "2026-06-21" },

        // cases.json says 8.05, but the file's 24 rows for that day add up to 8.15.
        { "spring-row-filled.csv", 24, 8.15, "2025-03-10" },
    };

    public static TheoryData<string, string> Refusals { get; } = new()
    {
        { "two-blocks.csv", "second table" },
        { "ev-sessions.csv", "charging sessions" },
        { "long-names.csv",
            "Einheit kWh)', 'AT000000000000000000000000000001A - 11112222 Verbrauch (IME, 01.06.2025 - 30.06.2025) (Z" },
        { "gas-unit-hint.csv", "Unit=kWh" },
        { "nbsp.yaml", "nbsp.yaml:1: this is not valid YAML. The line has a no-break space" },
    };

    /// <summary>Each household with its net kWh on the scenario's first day.</summary>
    public static TheoryData<string, string> Homes { get; } = new()
    {
        { "init-id-column", "home 8.05" },
        { "init-temperature", "home 6.97" },
        { "init-shelly", "home 6.97" },
        { "init-split-home", "Berg -2.75" },
        { "init-export-only", "home -2.75" },
        { "init-unnamed-file", "home 8.05" },
        { "init-nem12", "north 16.8, south 31.2" },
    };

    [Fact]
    public void Every_case_is_tested() => Assert.Equal(
        Commands.Keys.Order(),
        Sums.Select(row => row.Data.Item1).Concat(Refusals.Concat(Homes).Select(row => row.Data.Item1))
            .Append("end-stamp-0200.csv").Order());

    [Theory]
    [MemberData(nameof(Sums))]
    public void A_series_has_its_sum(string file, int count, double sum, string firstDay)
    {
        var series = Run.Json(Command(file));

        Assert.Equal(count, Values(series).Length);
        Assert.Equal(sum, Values(series).Sum()!.Value, 1e-9);
        Assert.StartsWith(firstDay, series.Items("intervals")[0].Text("start"), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_stamps_for_the_moment_when_the_clocks_go_forward_keep_the_wall_clock()
    {
        var run = Run.Done([.. Command("end-stamp-0200.csv"), "--json"]);

        Assert.Equal([0.15, 0.2, 0.125, 0.175, 0.35], Values(JsonElement.Parse(run.Output))[..5]);
        Assert.DoesNotContain("--file-zone", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void A_refusal_names_its_cause(string file, string cause) => Run.Of(Command(file)).AssertRefused(cause);

    [Theory]
    [MemberData(nameof(Homes))]
    public void A_folder_gives_its_households(string folder, string homes)
    {
        Run.Done([.. Command(folder), "--out", Folder["community.yaml"]]);

        var members = Run.Json("clear", Folder["community.yaml"], "--rounds", "5").Items("members");
        Assert.Equal(homes, string.Join(
            ", ", members.Select(each => Invariant($"{each.Text("name")} {each.Numbers("meter").Sum():0.###}"))));
        Assert.Equal(folder == "init-unnamed-file", File.ReadAllText(Folder["community.yaml"])
            .Contains("prices.json", StringComparison.Ordinal));
    }

    private static string[] Command(string file) => [Commands[file][0], Path.Combine(Faults, file), .. Commands[file][2..]];
}
