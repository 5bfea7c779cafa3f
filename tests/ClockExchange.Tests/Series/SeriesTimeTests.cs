using ClockExchange.Series;

namespace ClockExchange.Tests.Series;

public sealed class SeriesTimeTests : SeriesTest
{
    private const string Copenhagen = "--time-zone Europe/Copenhagen";

    [Theory]
    [InlineData("2026-10-25", 100)]
    [InlineData("2027-03-28", 92)]
    public void Every_quarter_hour_of_a_clock_change_keeps_its_price(string date, int count)
    {
        var day = Day(date);
        string Clock(int slot, int minutesOn = 0) =>
            Invariant($"{day.StartOf(slot).InZone(day.Zone).LocalDateTime.PlusMinutes(minutesOn):uuuu-MM-dd HH:mm}");
        string[] files =
        [
            "time,EUR/kWh" + Rows(count, i => $"{Clock(i)},{i}"),
            "time,EUR/kWh" + Rows(count, i => $"{Clock(count - 1 - i)},{count - 1 - i}"),
            "time,EUR/kWh" + Rows(count, i => $"{Clock(i + 1)},{i}"),
            "end,EUR/kWh" + Rows(count, i => $"{Clock(i, 15)},{i}"),
            "from,to,EUR/kWh" + Rows(count, i => $"{Clock(i)},{Clock(i + 1)},{i}"),
            "from,to,EUR/kWh" + Rows(count, i => $"{Clock(i)},{Clock(i, 15)},{i}"),
            "time,EUR/kWh" + Rows(count, i => $"{day.StartOf(i * 7 % count)},{i * 7 % count}"),
        ];

        Assert.All(files, text => Assert.Equal(
            Enumerable.Range(0, count).Select(i => (double)i),
            new SeriesCache().Slots([Write(text)], new(), day, Quantity.Price, "EUR").Values));
    }

    [Fact]
    public void A_zone_in_the_header_places_the_stamps_and_the_flag_cuts_the_day()
    {
        var text = "Time (UTC),kW" + Rows(48, i => $"2026-06-{20 + (i / 24)} {i % 24}:00,{i}");

        Assert.Equal(22, Values(Read(text, Copenhagen + " --day 2026-06-21"))[0]);
        Assert.Equal(23, Values(Read(text, Copenhagen + " --day 2026-06-21 --file-zone +01:00"))[0]);
        Assert.Equal(24, Values(Read(text, "--day 2026-06-21"))[0]);
    }

    [Theory]
    [InlineData("2026-06", "EUR/MWh", "", "00:00")]
    [InlineData("2026-06", "kW", " --stamps start", "01:00")]
    [InlineData("2026-01", "kW", "", "00:00")]
    [InlineData("2026-01", "EUR/MWh", "", "01:00")]
    [InlineData("2026-01", "EUR/MWh", " --stamps end", "00:00")]
    public void Stamps_that_run_to_midnight_are_ends_unless_prices_span_a_UTC_day(
        string month, string unit, string flags, string start)
    {
        var text = $"time,{unit}" + Rows(24, i => $"{month}-{21 + ((i + 1) / 24)} {(i + 1) % 24}:00,1");

        Assert.Equal(start, Read(text, Copenhagen + flags).Items("intervals")[0].Text("start")[11..16]);
        Assert.Equal(flags == "", Try(text, Copenhagen + flags).Error.Contains("--stamps", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("24:00")]
    [InlineData("00:00")]
    [InlineData("23:59")]
    public void The_last_stamp_of_a_date_may_close_it(string midnight)
    {
        var text = "Date;Time;kW"
            + Rows(48, i => $"{21 + (i / 24)}.01.2026;{(i % 24 == 23 ? midnight : $"{(i % 24) + 1}:00")};{i}");

        Assert.Equal(Enumerable.Range(24, 24).Select(i => (double?)i), Values(Read(text, Copenhagen + " --day 2026-01-22")));
    }

    [Fact]
    public void One_row_with_both_ends_is_a_series() =>
        Assert.Equal([1], Values(Read("start,end,kW~2026-06-21 00:00,2026-06-21 00:15,4")));

    [Fact]
    public void In_the_skipped_hour_a_price_is_refused_and_energy_is_left_out_with_a_warning()
    {
        var rows = Rows(24, i => $"2027-03-28 {i}:00,{i % 5}");

        Try("time,EUR/MWh" + rows, Copenhagen).AssertRefused(":4:", "--file-zone +01:00");
        Assert.Equal([0, 1, 3, 4], Values(Read("time,kWh" + rows, Copenhagen))[..4]);
        Assert.Contains("its 2 is left out", Try("time,kWh" + rows, Copenhagen).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Two_values_for_one_interval_name_both_lines() =>
        Try("time,kWh~2026-06-21 00:00,1~2026-06-21 01:00,2~2026-06-21 02:00,1~2026-06-21 01:00,3", Copenhagen)
            .AssertRefused("lines 3 and 5", "2 and 3");

    [Theory]
    [InlineData("2026-04-01 00:00,2026-07-01 00:00,2190", "lines 2 and 4")]
    [InlineData("2026-01-01 00:00,2026-04-01 00:00,2190", "lines 2 and 4")]
    public void A_quarterly_total_among_hourly_rows_names_the_lines(string total, string lines)
    {
        static string Hour(int i) => $"2026-06-21 {i}:00,2026-06-21 {i + 1}:00,1";

        Try($"from,to,kWh~{Hour(0)}~{Hour(1)}~{total}~{Hour(2)}", Copenhagen).AssertRefused(lines, "total");
    }

    [Fact]
    public void A_change_of_resolution_is_not_a_gap_and_a_gap_is_not_one()
    {
        var hours = "time,kW" + Rows(24, i => $"2025-09-30 {i}:00,4");
        var values = Values(Read(hours + Rows(96, i => i is 9 or 11 or 13 ? "" : $"2025-10-01 {i / 4}:{i % 4 * 15:00},4")));

        Assert.Equal([.. Enumerable.Repeat<double?>(4, 24),
            .. Enumerable.Range(0, 96).Select(i => i is 9 or 11 or 13 ? null : (double?)1)], values);
    }

    [Fact]
    public void A_stamp_off_the_grid_is_refused() =>
        Try("time,kWh" + Rows(24, i => $"2026-06-21 {i}:00,1") + "~2026-06-21 05:30,1")
            .AssertRefused("lines 7 and 26", "30 min apart");

    [Fact]
    public void Daily_rows_last_as_long_as_their_day() =>
        Assert.Equal([24, 24, 25], Values(Read("date,kW~2026-10-23,1~2026-10-24,1~2026-10-25,1", Copenhagen)));

    [Fact]
    public void A_counter_gives_no_value_where_it_falls_or_has_no_reading()
    {
        var text = "time,kWh"
            + Rows(48, i => i == 30 ? "" : $"2026-06-{21 + (i / 24)} {i % 24}:00,{(i == 10 ? 0 : 5000 + (2 * i))}");

        Assert.Equal(Enumerable.Range(0, 47).Select(i => i is 9 or 10 or 29 or 30 ? null : (double?)2), Values(Read(text)));
        Assert.Contains(":12: the cumulative reading falls", Try(text).Error, StringComparison.Ordinal);
        Assert.Equal(5000, Values(Read(text, "--values interval"))[0]);
    }

    [Fact]
    public void Small_values_that_happen_to_rise_are_not_a_counter()
    {
        var text = "time,kWh" + Rows(24, i => $"2026-06-21 {i}:00,{i + 1}");

        Assert.Equal(300, Values(Read(text)).Sum());
        Assert.Contains("--values cumulative", Try(text).Error, StringComparison.Ordinal);
        Assert.Equal(23, Values(Read(text, "--values cumulative")).Sum());
    }
}
