using System.Text.RegularExpressions;
using System.Xml.Linq;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Reports.Page;

public sealed class ReportTests
{
    private const string Tag = "<script>alert(1)</script>";
    private const string Formula = "=1+1";

    [Fact]
    public void The_report_shows_the_saving_every_rule_and_each_member()
    {
        using var street = new Street { Slot = "60min" };
        var page = Page(street, street.Write(Home("a", Load("1")), Home("b", "{type: solar, profile: 1}")), "--rounds", "8");
        Assert.Contains("saves the households 6.00 EUR.", page.Value, StringComparison.Ordinal);
        var tables = page.Descendants("table").Select(Rows).ToList();
        Assert.Equal(["auto", "cce", "mlcce"], tables[0].Skip(1).Select(row => row[0]));
        Assert.Equal(["All", "0.00", "6.00", "6.00"], [tables[1][^1][0], .. tables[1][^1][^3..]]);
        Assert.All(
            page.Descendants("details"), member => Assert.Single(member.Descendants(), part => part.Name.LocalName == "svg"));
        Assert.Equal(["a", "b"], page.Descendants("bdi").Select(name => name.Value));
    }

    [Fact]
    public void Names_like_a_tag_or_a_formula_stay_text()
    {
        using var street = new Street { Slot = "60min", Top = $"name: '</title>{Tag}'" };
        var appliance = $"{{type: appliance, name: '{Tag}', power: 1, duration: 1.5}}";
        var page = Page(street, street.Write(Home($"'{Tag}'", appliance), Home($"'{Formula}'", Load("1"))), "--compare", "none");
        Assert.DoesNotContain(page.Descendants(), part => part.Name.LocalName == "script");
        Assert.Equal([Tag, Formula], page.Descendants("bdi").Select(name => name.Value));
        Assert.Contains($"{Tag}: {Tag} runs 1.5 h", page.Descendants("li").Single().Value, StringComparison.Ordinal);
        Assert.All(["bills.csv", "schedules.csv"], file => Assert.StartsWith(
            $"'{Formula},", File.ReadLines(street.Folder[$"out/{file}"]).Last(), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("examples/labels.yaml", "2")]
    [InlineData("examples/flexibility.yaml", "1")]
    public void A_market_of_the_paper_has_a_report_too(string example, string rounds)
    {
        using var street = new Street();
        var page = Page(street, Repository.File(example), "--rounds", rounds, "--compare", "none");
        Assert.Contains("Not run: cce, mlcce", page.Value, StringComparison.Ordinal);
        Assert.DoesNotContain("Saving", page.Descendants("th").Select(cell => cell.Value));
    }

    [Fact]
    public void The_report_of_many_days_stays_small_and_repeats_at_any_thread_count()
    {
        using var street = new Street { Slot = "60min" };
        var file = street.Write(Home("a", Load("1")), Home("b", "{type: solar, profile: 1}"));
        var page = Page(street, file, "--days", "100", "--compare", "none", "--threads", "1");
        Assert.Contains("600.00 EUR in 100 days", page.Value, StringComparison.Ordinal);
        Assert.InRange(new FileInfo(street.Folder["out/report.html"]).Length, 0, 60_000);
        Assert.Equal(page.ToString(), Page(street, file, "--days", "100", "--compare", "none", "--threads", "2").ToString());
    }

    /// <summary>The body of the report, which must be well formed and refer to nothing outside itself.</summary>
    private static XElement Page(Street street, string file, params string[] flags)
    {
        Run.Done(["clear", file, "--out", street.Folder["out"], .. flags]);
        var html = File.ReadAllText(street.Folder["out/report.html"]);
        Assert.DoesNotMatch(new Regex(@"<script|\b(src|href)=|url\(|@import|NaN|Infinity"), html);
        return XElement.Parse(
            html[html.IndexOf("<body>", StringComparison.Ordinal)..html.LastIndexOf("</html>", StringComparison.Ordinal)]);
    }

    private static string[][] Rows(XElement table) =>
        [.. table.Descendants("tr").Select(row => row.Elements().Select(cell => cell.Value).ToArray())];
}
