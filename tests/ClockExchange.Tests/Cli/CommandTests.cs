using System.Globalization;
using ClockExchange.Reports;

namespace ClockExchange.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private static readonly string Example = Repository.File("examples/market.json");

    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("--rounds", "0", "--rounds must be a whole number")]
    [InlineData("--rule", "best", "--rule must be one of")]
    [InlineData("--tolerance", "0,1", "a point for decimals")]
    [InlineData("--start-price", "NaN", "a finite number")]
    [InlineData("--compare", "all", "only --out writes")]
    [InlineData("--rouns", "3", "Did you mean '--rounds'?")]
    public void A_wrong_flag_is_refused(string flag, string value, string message) =>
        Run.Of("clear", Example, flag, value).AssertRefused(message);

    [Fact]
    public void Respond_names_both_counts_when_the_prices_do_not_fit() =>
        Run.Of("respond", Example, "--prices", "1,2").AssertRefused("2 prices", "6 products");

    [Theory]
    [InlineData("clear")]
    [InlineData("respond")]
    [InlineData("generate")]
    public void Help_has_examples(string command) =>
        Assert.Contains(
            $"Examples:\n  clockx {command} ",
            Run.Done(command, "--help").Output.ReplaceLineEndings("\n"),
            StringComparison.Ordinal);

    [Fact]
    public void The_summary_gives_prices_rounds_imbalance_welfare_and_fee()
    {
        var summary = Run.Done("clear", Example, "--rule", "cce").Output;
        Assert.All(
            ["energy-6", "Rounds", "Imbalance index", "Welfare", "fee"],
            part => Assert.Contains(part, summary, StringComparison.Ordinal));
    }

    [Fact]
    public void A_seed_fixes_the_generated_market()
    {
        string Generate(string seed) => Run.Done("generate", "--members", "20", "--slots", "6", "--seed", seed).Output;
        Assert.Equal(File.ReadAllText(Example), Generate("1"));
        Assert.NotEqual(Generate("1"), Generate("2"));
    }

    [Fact]
    public void The_files_have_the_same_bytes_in_any_locale()
    {
        Run.Done("clear", Example, "--out", folder["plain"]);
        var (usual, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "\u2212");
        try
        {
            CultureInfo.CurrentCulture = odd;
            Run.Done("clear", Example, "--out", folder["odd"]);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        string[] Contents(string name) => [.. Directory.GetFiles(folder[name]).Order().Select(File.ReadAllText)];
        Assert.Equal(Contents("plain"), Contents("odd"));
        Assert.Equal(Run.Done("clear", Example, "--json").Output, File.ReadAllText(folder["plain/result.json"]));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_files_and_no_others()
    {
        OutputFile[] files = [new(folder.Write("a.csv", "old"), stream =>
            stream.Write("new"u8)), new(folder["b.csv"], _ => throw new IOException("full"))];
        Assert.Throws<IOException>(() => OutputFile.WriteAll(files, TestContext.Current.CancellationToken));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    /// <summary>A folder that appears in a file's place refuses the move, as a file that Excel holds does on Windows.</summary>
    [Fact]
    public void A_file_that_cannot_be_replaced_brings_the_old_ones_back()
    {
        OutputFile[] files =
        [
            new(folder.Write("a.csv", "old"), stream => stream.Write("new"u8)),
            new(folder["b.csv"], stream => stream.Write("new"u8)),
            new(folder["held.csv"], _ => Directory.CreateDirectory(folder["held.csv"])),
        ];

        var error = Assert.Throws<IOException>(() => OutputFile.WriteAll(files, TestContext.Current.CancellationToken));

        Assert.StartsWith(folder["held.csv"], error.Message, StringComparison.Ordinal);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
        OutputFile.WriteAll(files[..2], TestContext.Current.CancellationToken);
        Assert.Equal(["new", "new"], Directory.GetFiles(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void A_file_of_an_earlier_run_is_left_and_named()
    {
        var old = folder.Write("days.csv", "old");
        Assert.Contains($"{old} is not from this run", Run.Done("clear", Example, "--out", folder.Root).Error);
        Assert.Equal("old", File.ReadAllText(old));
    }

    [Fact]
    public void A_folder_that_takes_no_files_fails_before_the_market_is_read()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This relies on Linux's limit to the length of a path.");

        // Permissions do not stop an administrator, but a path with no room for a file's name does.
        var full = folder.Root;
        while (full.Length < 4070)
        {
            full = Path.Combine(full, "abcdefghi");
        }

        Directory.CreateDirectory(full);
        Assert.Contains("no file can be made in", Run.Of("clear", folder["absent.json"], "--out", full).Error);
    }

    [Fact]
    public void A_name_stays_text_in_a_spreadsheet_and_a_terminal()
    {
        var market = folder.Write(
            "market.json", """{"=1+1,\u001b[2J": {"type": "ProsumerConsumer", "consumption": [1], "oppcprice": [50]}}""");
        Run.Done("clear", market, "--out", folder["out"]);
        Assert.StartsWith("\"'=1+1,", File.ReadAllLines(folder["out/members.csv"])[1], StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', Run.Done("respond", market, "--prices", "1").Output);
    }

    public void Dispose() => folder.Dispose();
}
