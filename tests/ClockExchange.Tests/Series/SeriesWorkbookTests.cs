using System.IO.Compression;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Series;

namespace ClockExchange.Tests.Series;

public sealed class SeriesWorkbookTests : SeriesTest
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private static readonly string Data = Row(Text("Date"), Text("Time"), Text("kWh"))
        + Row(Number("46194", 1), Number("0.541666666666666", 2), Number("1.234"))
        + Row(Number("46194", 1), Number("0.552083333333333", 2), Text("0,5"));

    [Fact]
    public void Dates_times_and_numbers_are_read_from_the_sheet_that_has_them()
    {
        var series = Run.Json("series", Workbook(Row(Text("Notes")), Data));

        Assert.Equal([1.234, 0.5], Values(series));
        Assert.Equal("2026-06-21T13:00:00+00:00", series.Items("intervals")[0].Text("start"));
    }

    [Fact]
    public void Two_sheets_of_data_need_a_choice()
    {
        var path = Workbook(Data, Data.Replace("1.234", "7", StringComparison.Ordinal));

        Run.Of("series", path).AssertRefused("--sheet", "'Tab0', 'Tab1'");
        Assert.Equal([7, 0.5], Values(Run.Json("series", path, "--sheet", "tab1")));
    }

    [Fact]
    public void A_damaged_workbook_is_refused()
    {
        var path = Workbook(Data);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..300]);

        Run.Of("series", path).AssertRefused("not an Excel workbook");
    }

    [Fact]
    public void A_workbook_that_unzips_past_the_limit_is_refused()
    {
        var cache = new SeriesCache(new() { UnzippedBytes = 1 << 20 });
        var error = Assert.Throws<InputException>(() => cache.Read(Workbook(Data + new string(' ', 1 << 20)), new()));

        Assert.Contains("unzipped, the workbook is larger than the limit of 1 MiB", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sheet_whose_far_corner_is_filled_is_refused() =>
        Run.Of("series", Workbook(Data + "<row r='1000000'><c r='XFD1000000'><v>1</v></c></row>"))
            .AssertRefused("limit of 100,000,000 cells");

    private static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static string Number(string number, int style = 0) => $"<c s='{style}'><v>{number}</v></c>";

    private string Workbook(params string[] sheets)
    {
        using var archive = ZipFile.Open(Folder["a.xlsx"], ZipArchiveMode.Create);
        Add("workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>"
            + Each(i => $"<sheet name='Tab{i}' sheetId='{i + 1}' r:id='r{i}'/>") + "</sheets></workbook>");
        Add("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
            + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>");
        Add("styles.xml",
            $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='20'/></cellXfs></styleSheet>");
        foreach (var (i, rows) in sheets.Index())
        {
            Add($"worksheets/sheet{i}.xml", $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>");
        }

        return Folder["a.xlsx"];

        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(0, sheets.Length).Select(element));

        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(archive.CreateEntry("xl/" + name).Open());
            writer.Write(xml);
        }
    }
}
