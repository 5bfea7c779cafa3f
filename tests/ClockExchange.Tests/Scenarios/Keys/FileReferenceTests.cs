using ClockExchange.Scenarios;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Scenarios.Keys;

public sealed class FileReferenceTests
{
    [Theory]
    [InlineData("2026-06-15 07:00,9", "lines 9 and 26")]
    [InlineData("2026-06-15 25:61,9", "26")]
    public void A_row_that_does_not_fit_the_others_is_refused_with_its_line(string row, string lines)
    {
        using var street = new Street();
        File.AppendAllText(street.Folder[street.Hourly("load.csv", "kWh", _ => "1")], row + "\n2026-06-16 00:00,1\n");
        street.Try(Load("{file: load.csv}")).AssertRefused("street.yaml:8", "load.csv", lines);
    }

    [Fact]
    public void A_total_row_is_left_out_with_a_warning()
    {
        using var street = new Street { Slot = "60min" };
        File.AppendAllText(street.Folder[street.Hourly("load.csv", "kWh", _ => "1")], "Total 2026 Q2,2184\n2026-06-16 00:00,1\n");

        var result = street.Clear(Load("{file: load.csv}"));

        Assert.Equal(24, result.Items("members")[0].Numbers("meter").Sum(), 1e-9);
        Assert.Contains("load.csv:26", street.Try(Load("{file: load.csv}")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_list_of_files_is_one_series_whose_gaps_are_filled_after_joining()
    {
        using var street = new Street { Slot = "60min" };
        void Hours(string name, string unit, int from, int count, int value) => street.Folder.Write(
            name, $"time,{unit}" + string.Concat(Enumerable.Range(from, count).Select(h => $"\n2026-06-15 {h:00}:00,{value}")));
        Hours("a.csv", "kWh", 0, 10, 1);
        Hours("again.csv", "Wh", 8, 2, 1000);
        Hours("b.csv", "kW", 11, 13, 3);
        Hours("other.csv", "kWh", 9, 2, 2);

        var result = street.Clear(Load("{file: [b.csv, again.csv, a.csv], fill: linear}"));
        Near(
            [.. Enumerable.Repeat(1.0, 10), 2, .. Enumerable.Repeat(3.0, 13)], result.Items("members")[0].Numbers("meter"), 1e-9);
        street.Try(Load("{file: [a.csv, b.csv]}")).AssertRefused("a.csv and 1 more", "no value for 2026-06-15 10:00");
        street.Try(Load("{file: [a.csv, other.csv, b.csv]}")).AssertRefused("other.csv", "another value", "09:00", "a.csv");
        street.Try(Load("{file: []}")).AssertRefused("file", "expected text");
    }

    [Fact]
    public void A_file_is_read_once_for_all_members_and_days()
    {
        using var street = new Street { Slot = "60min" };
        var rows = Enumerable.Range(0, 48).Select(h => $"2026-06-{15 + (h / 24)} {h % 24:00}:00,1,2\n");
        var path = street.Folder.Write("load.csv", "time,a (kWh),b (kWh)\n" + string.Concat(rows));
        var days = ScenarioFile.Open(street.Write(
            Home("a", Load("{file: load.csv, column: a}")), Home("b", Load("{file: ./load.csv, column: b}"))));
        days(null);
        File.Delete(path);
        Assert.Equal([24, 48], days(new(2026, 6, 16)).Members.Select(member => member.Alone!.Package.Sum()));
    }
}
