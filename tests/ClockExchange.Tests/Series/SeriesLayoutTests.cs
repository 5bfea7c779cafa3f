using System.Text;

namespace ClockExchange.Tests.Series;

public sealed class SeriesLayoutTests : SeriesTest
{
    private const string Vienna = " --time-zone Europe/Vienna";

    /// <summary>Each file holds 1.5 and then 0.25 kWh, in the quarter-hours from 13:00 on 21 June 2026 in Vienna.</summary>
    [Theory]
    [InlineData("time,kWh~2026-06-21 13:00,1.5~2026-06-21 13:15,.25")]
    [InlineData("time\tload_kw~2026-06-21T11:15:00.000Z\t1~2026-06-21T11:00:00.000Z\t6")]
    [InlineData("sep=;~Zeit;Verbrauch [Wh]~21.06.2026 13:00 Uhr;1.500,0~;~21.06.2026 13:15 Uhr;250,0~Summe;1.750,0")]
    [InlineData("Date|Time|Power (W)~6/21/2026|1:00 PM|6,000.0~6/21/2026|1:15 PM|1,000.0")]
    [InlineData("when,k Wh~\"Jun 21, 2026 13:00\",\"1,5\"~\"Sun, 21 June 2026 13:15\",\"0,25\"")]
    [InlineData("date;Watt hours~21-Jun-26 13h00;1 500~21-Jun-26 13h15;250")]
    [InlineData("timestamp,Phase C kWh~1782039600,1.5~1782040500,0.25")]
    [InlineData("time,kWh~1782039600000,1.5~1782040500000,0.25")]
    [InlineData("time,kWh~46194.5416666667,1.5~46194.5520833333,0.25")]
    [InlineData("stamp,MWh~202606211300,1.5e-3~202606211315,2.5E-4")]
    [InlineData("2026-06-21 13:00,1.5~2026-06-21 13:15,0.25", "--unit kWh")]
    [InlineData(",time,Solar 5 kW [kWh]~0,2026-06-21 13:00:02,1.5~1,2026-06-21 13:14:59,0.25")]
    [InlineData("Time (UTC+1),Load~,kW~2026-06-21 12:00,6~2026-06-21 12:15,1")]
    [InlineData(",Import,Export~time,kWh,kWh~2026-06-21 13:00,1.5,0~2026-06-21 13:15,0.25,0", "--column import")]
    [InlineData("Time zone:,America/New_York~Unit:,kW~time,value~2026-06-21 07:00,6~2026-06-21 07:15,1")]
    [InlineData("time,kWh~2026-06-21 07:00:00 -0400,1.5~2026-06-21 07:15:00-04:00,0.25")]
    [InlineData("time,tz,kWh~2026-06-21 14:00,EEST,1.5~2026-06-21 14:15,EEST,0.25")]
    [InlineData("Start,2026-06-21~End,2026-06-22~time,value~2026-06-21 13:00,1.5 kWh~2026-06-21 13:15,0.25 kWh")]
    [InlineData("TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST~Use,2026-06-21,13:00,13:14,1.5,kWh,$0.15"
        + "~Use,2026-06-21,13:15,13:29,0.25,kWh,$0.02")]
    [InlineData("MPRN,Read Value,Read Type,Read Date and End Time~10000000001,1,Import (kW),21-06-2026 13:30"
        + "~10000000001,0,Export (kW),21-06-2026 13:30~10000000001,6,Import (kW),21-06-2026 13:15", "--where type=import")]
    [InlineData("Datum;Zeit;kWh~21.06.26;13:00-13:15;1,5~21.06.26;13:15-13:30;0,25")]
    [InlineData("Aika;kWh~21.6.2026 klo 13.00;1,5~21.6.2026 klo 13.15;0,25")]
    [InlineData("period,kWh~2026-06-21T11:00Z/2026-06-21T11:15Z,1.5~2026-06-21T11:15Z/2026-06-21T11:30Z,0.25")]
    [InlineData("created,time,kWh~2026-07-01 08:12,2026-06-21 13:00,1.5~2026-07-01 08:12,2026-06-21 13:15,0.25")]
    [InlineData("USAGE_DATE,REVISION_DATE,START_TIME,kWh~06/21/2026,06/22/2026,13:00,1.5~06/21/2026,06/22/2026,13:15,0.25")]
    [InlineData("day,read,time,kWh~2026-06-21,2026-06-22 07:31,13:00,1.5~2026-06-21,2026-06-22 07:31,13:15,0.25")]
    [InlineData("updated,time,kWh~2026-06-21 14:00,2026-06-21 13:00,1.5~2026-06-21 14:15,2026-06-21 13:15,0.25")]
    [InlineData("Zeit;kWh~\"=\"\"21.06.2026 13:00\"\"\";1,5~\"=\"\"21.06.2026 13:15\"\"\";0,25")]
    [InlineData("Datum;-A/12 [kW];+A/12 [kW]~21.06.2026 13:00;0;6~21.06.2026 13:15;0;1", "--column +A")]
    [InlineData("Date,Bill Date,Time,kWh~2026-06-21,2026-07-05,13:00,1.5~2026-06-21,2026-07-05,13:15,0.25")]
    [InlineData("Delivery day,Auction day,Time,kWh~2026-06-21,2026-06-20,13:00,1.5~2026-06-21,2026-06-20,13:15,0.25")]
    [InlineData("epochTimestamp,kWh,dateTime~1782039600,1.5,2026-06-21T11:00:00~1782040500,0.25,2026-06-21T11:15:00")]
    [InlineData("Year,Month,Day,Hour,Minute,kWh~2026,6,21,13,0,1.5~2026,6,21,13,15,0.25")]
    [InlineData("time,meter,kWh~2026-06-21 13:00,7,1.5~2026-06-21 13:00,17,9~2026-06-21 13:15,7,0.25", "--where meter=7")]
    [InlineData("time,kWh~2026-06-21 13:00,1.5~time,kWh~2026-06-21 13:00,1.5~2026-06-21 13:15,0.25~Exported by the portal")]
    [InlineData("time,HT kWh,NT kWh~2026-06-21 13:00,1.5,~2026-06-21 13:15,,0.25")]
    [InlineData("time,1.8.1,1.8.2,2.8.1~2026-06-21 13:00,900,70,5~2026-06-21 13:15,901.5,70,5~2026-06-21 13:30,901.75,70,5",
        "--column 1.8 --unit kWh")]
    [InlineData("time,kWh,kWh~2026-06-21 13:00,9,1.5~2026-06-21 13:15,8,0.25", "--column #2")]
    public void Every_way_of_writing_gives_the_same_series(string text, string flags = "")
    {
        var series = Read(text, flags + Vienna);

        Assert.Equal([1.5, 0.25], Values(series));
        Assert.Equal("kWh", series.Text("unit"));
        Assert.Equal("2026-06-21T13:00:00+02:00", series.Items("intervals")[0].Text("start"));
        Assert.Equal("2026-06-21T13:30:00+02:00", series.Items("intervals")[1].Text("end"));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("windows-1252")]
    public void Any_encoding_is_read(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        const string Text = "Zeit;Österreich [€/MWh];Polen\r\n21.06.2026 13:00;80,5;1\r21.06.2026 14:00;-1;1";
        File.WriteAllText(Folder["a.csv"], Text, encoding);

        Assert.Equal([0.0805, -0.001], Values(Run.Json(Arguments(Folder["a.csv"], "--column Österreich"))));
    }

    [Theory]
    [InlineData("2026-06-21", 24)]
    [InlineData("2026-10-25", 25)]
    [InlineData("2027-03-28", 23)]
    public void Numbered_hours_count_from_midnight(string date, int hours)
    {
        double?[] expected = [.. Enumerable.Range(0, hours).Select(hour => (double?)(hour % 7))];
        var cells = string.Concat(expected.Select(value => $";{value}"));
        string[] files =
        [
            "Fecha;Hora;AE_kWh" + Rows(hours, i => $"{date};{i + 1};{i % 7}"),
            "PRICES;" + Rows(hours, i => $"{date.Replace('-', ';')};{i + 1};{i % 7};") + "~*",
            "day" + Rows(25, i => $"H{i + 1}").Replace('~', ';') + $"~{date}{cells}",
            "day" + Rows(24, i => $"{i + 1:00}:00").Replace('~', ';') + $"~{date}{cells}",
        ];

        Assert.All(files, text => Assert.Equal(expected, Values(Read(text, $"--unit kWh --day {date}" + Vienna))));
    }

    [Fact]
    public void A_column_for_the_repeated_hour_counts_only_on_its_day()
    {
        var header = "Delivery day,Hour 1,Hour 2,Hour 3A,Hour 3B" + Rows(21, i => $"Hour {i + 4}").Replace('~', ',')
            + ",Baseload";
        var rest = Rows(22, _ => "5").Replace('~', ',');
        var values = Values(Read($"Prices - EUR/kWh~{header}~25/10/2026,1,2,3,4{rest}~24/10/2026,1,2,3,{rest}", Vienna));

        Assert.Equal(49, values.Length);
        Assert.Equal([1, 2, 3, 5], values[..4]);
        Assert.Equal([1, 2, 3, 4, 5], values[24..29]);
    }

    [Fact]
    public void One_column_a_day_is_read_in_time_order()
    {
        var text = "Prices in EUR/kWh~;22.06.2026;21.06.2026" + Rows(24, i => $"{i:00} - {(i + 1) % 24:00};{24 + i};{i}")
            + "~Min;24;0";

        Assert.Equal(Enumerable.Range(0, 48).Select(i => (double?)i), Values(Read(text, Vienna)));
    }

    [Fact]
    public void Days_that_follow_each_other_settle_the_order_of_day_and_month()
    {
        string Start(string second, string flags = "") =>
            Read($"time,kWh~01/02/2026 23:00,2~{second} 00:00,1", flags).Items("intervals")[0].Text("start")[..10];

        Assert.Equal("2026-02-01", Start("02/02/2026"));
        Assert.Equal("2026-01-02", Start("01/03/2026"));
        Assert.Equal("2026-01-02", Start("01/02/2026", "--date-order mdy"));
        Assert.Equal("2026-01-02", Start("01/02/2026", "--day 2026-01-02"));
    }

    [Fact]
    public void Nem12_marks_null_intervals_as_missing()
    {
        var day = Rows(48, _ => "500").Replace('~', ',');
        var text = $"100,NEM12,202606220000,A,B~200,N1,E1,1,E1,N1,M1,WH,30,~300,20260621{day},V~400,1,2,N~400,3,48,A~900";

        Assert.Equal([null, null, .. Enumerable.Repeat<double?>(0.5, 46)], Values(Read(text)));
        Try(text.Replace(",30,", ",15,", StringComparison.Ordinal)).AssertRefused(":3:", "96 values");
    }

    [Theory]
    [InlineData("time,kWh~01/02/2026 13:00,1~01/02/2026 14:00,2", "", ":2:", "--date-order")]
    [InlineData("time;W~2026-06-21 13:00;1.234~2026-06-21 14:00;987", "", ":2:", "--decimal")]
    [InlineData("time,kWh~2026-06-21 13:00,1,5~2026-06-21 14:00,2", "", ":2:", "3 cells")]
    [InlineData("time,kWh~2026-06-21 13:00,1~2026-06-21 14:00,about 2", "", ":3:", "'about 2'")]
    [InlineData("time,kWh~2026-02-28 13:00,1~2026-02-30 14:00,2", "", ":3:", "2026-02-30")]
    [InlineData("time,kWh,note~2026-06-21 13:00,1,5\" pipe~2026-06-21 14:00,2,~2026-06-21 15:00,2,6\" pipe", "", ":2:", "quote")]
    [InlineData("time,home-250,home-3~2026-06-21 13:00,1,1~2026-06-21 14:00,2,2", "--column home-25", "'home-25'", "'home-250'")]
    [InlineData("time,a,b~2026-06-21 13:00,1,1~2026-06-21 14:00,2,2", "--unit kWh", "--column", "'a', 'b'")]
    [InlineData("time,kW~2026-06-21 13:00,1~2026-06-21 14:00,2", "--unit kWh", "in kW,", "kWh")]
    [InlineData("Solar plant of 5 kW~time,yield~2026-06-21 13:00,1~2026-06-21 14:00,2", "", "'yield'", "--unit")]
    [InlineData("time,kWh~2026-06-21 13:00,1", "", ":2:", "how long")]
    [InlineData("time,kWh~2026-06-21 13:00,1~2026-06-21 14:00,2", "--day 2026-06-22", "2026-06-22", "2026-06-21 15:00")]
    [InlineData("time,kWh~2026-06-21 13:00,1~2026-06-21 14:00,2", "--time-zone Vienna", "--time-zone", "Europe/Vienna")]
    [InlineData("time,kWh~2026-06-21 13:00,1~2026-06-21 14:00,2", "--where area", "--where", "COLUMN=VALUE")]
    [InlineData("time,kWh~2026-06-21 13:00,1~2026-06-21 14:00,2~,7~2026-06-21 16:00,2", "", ":4:", "total")]
    [InlineData("time,kWh,status~2026-06-21 13:00,1,5,ok~2026-06-21 14:00,2,ok", "", ":2:", "4 cells")]
    [InlineData("time,kWh", "", ".csv", "no row of data")]
    [InlineData("", "", ".csv", "empty")]
    public void What_cannot_be_known_gets_a_message(string text, string flags, string place, string cause) =>
        Try(text, flags).AssertRefused(place, cause);

    [Theory]
    [InlineData("1.234", "987", "--decimal comma", 1234)]
    [InlineData("1.234", "987", "--decimal point", 1.234)]
    [InlineData("1.234", "9,5", "", 1234)]
    [InlineData("1,234", "1,000,000", "", 1234)]
    [InlineData("1.234", "0.987", "", 1.234)]
    public void Other_numbers_settle_the_decimal_mark(string first, string second, string flags, double expected) =>
        Assert.Equal(expected, Values(Read($"time;kW~2026-06-21 13:00;{first}~2026-06-21 14:00;{second}", flags))[0]);

    [Fact]
    public void The_example_file_reads_as_the_help_shows()
    {
        var run = Run.Done(Arguments(Repository.File("examples/meter.csv"), "--column import" + Vienna));

        Assert.Contains("25 of 1 h, 0 missing", run.Output, StringComparison.Ordinal);
        Assert.Empty(run.Error);
    }

    [Fact]
    public void A_choice_between_two_dates_is_told() => Assert.Contains(
        "read from 'b', and not from 'a'",
        Try("a,b,time,kWh~2026-06-20,2026-06-21,13:00,1~2026-06-20,2026-06-21,14:00,2", Vienna).Error);
}
