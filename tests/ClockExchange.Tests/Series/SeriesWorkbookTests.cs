using ClockExchange.Series;
using static ClockExchange.Tests.Series.Xlsx;

namespace ClockExchange.Tests.Series;

public sealed class SeriesWorkbookTests : SeriesTest
{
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

    [Theory]
    [InlineData("-2147483648")]
    [InlineData("1048577")]
    public void A_row_number_that_no_sheet_has_is_refused(string number) =>
        Run.Of("series", Workbook(Data + $"<row r='{number}'><c><v>1</v></c></row>")).AssertRefused("not from 1 to 1,048,576");

    private string Workbook(params string[] sheets)
    {
        File.WriteAllBytes(Folder["a.xlsx"], Zip(Parts(sheets)));
        return Folder["a.xlsx"];
    }
}
