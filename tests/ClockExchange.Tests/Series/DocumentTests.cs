using System.Text;
using System.Text.Json;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Tests.Series;

public sealed class DocumentTests : SeriesTest
{
    private const string Vienna = "--time-zone Europe/Vienna";

    [Fact]
    public void Recorded_replies_give_their_check_values()
    {
        using var checks = JsonDocument.Parse(File.ReadAllText(Repository.Shared("files/feeds/checks.json")));
        Assert.All(checks.RootElement.EnumerateArray(), check =>
        {
            var (file, unit) = (check.Text("file"), check.Text("unit"));
            var note = check.TryGetProperty("note", out var text) ? text.GetString()! : "";
            var flags = $"--time-zone {check.Text("zone")} --day {check.Text("day")}"
                + (note.EndsWith("sequence 2", StringComparison.Ordinal) ? " --where sequence=2" : "")
                + (unit.Split(" of ") is [_, var variable] ? $" --column {variable}" : "");
            var values = Values(Run.Json(Arguments(Repository.Shared($"files/feeds/{file}"), flags))).OfType<double>().ToList();

            // The check counts Forecast.Solar's stamps, and the series also has the night after the last.
            var night = file.StartsWith("forecastsolar", StringComparison.Ordinal) ? 1 : 0;
            Assert.Equal(check.Number("values") + night, values.Count);
            var scale = unit switch { "kWh" => 1, ['p', ..] => 100, _ => 1000 };
            var isMean = check.TryGetProperty("mean", out _);
            Assert.Equal(check.Number(isMean ? "mean" : "total"), scale * (isMean ? values.Average() : values.Sum()), 1e-4);
        });
    }

    /// <summary>Each holds 1.5 and then 0.25 kWh, in the quarter-hours from 13:00 on 21 June 2026 in Vienna.</summary>
    [Theory]
    [InlineData("[{'time':'2026-06-21T11:00Z','kWh':1.5},{'time':'2026-06-21T11:15Z','kWh':0.25}]")]
    [InlineData("[{'value':'1.5','start':'2026-06-21T11:00Z','end':'2026-06-21T11:15Z'},"
        + "{'value':'0.25','start':'2026-06-21T11:15Z','end':'2026-06-21T11:30Z'}]", "--unit kWh")]
    [InlineData("{'meta':{'v':1},'series':[[1782039600000,1.5],[1782040500000,0.25]]}", "--unit kWh")]
    [InlineData("{'unit':'kW','data':{'2026-06-21 13:00':6,'2026-06-21 13:15':1}}")]
    [InlineData("{'kWh':[1.5,0.25],'timestamp':[1782039600,1782040500]}")]
    [InlineData("{'energy':{'timeUnit':'QUARTER_OF_AN_HOUR','unit':'Wh','values':"
        + "[{'date':'2026-06-21 13:00:00','value':1500.0},{'date':'2026-06-21 13:15:00','value':250}]}}")]
    [InlineData(
        "{'today':[{'at':'2026-06-21T11:00Z','e':{'kWh':1.5}}],'tomorrow':[{'at':'2026-06-21T11:15Z','e':{'kWh':0.25}}]}")]
    [InlineData("{'unit':'kWh','meters':[{'type':'FeedIn','values':[['2026-06-21 13:00',9],['2026-06-21 13:15',8]]},"
        + "{'type':'Purchased','values':[['2026-06-21 13:00',1.5],['2026-06-21 13:15',0.25]]}]}", "--column purchased")]
    [InlineData("{'forecasts':[{'pv_estimate':6,'pv_estimate10':1,'period_end':'2026-06-21T11:15:00.0000000Z','period':'PT15M'},"
        + "{'pv_estimate':1,'pv_estimate10':0,'period_end':'2026-06-21T11:30:00.0000000Z','period':'PT15M'}]}")]
    [InlineData("{'utc_offset_seconds':3600,'minutely_15_units':{'time':'iso8601','shortwave_radiation':'W/m²','rain':'mm'},"
        + "'minutely_15':{'time':['2026-06-21T12:15','2026-06-21T12:30'],'shortwave_radiation':[6000,1000],'rain':[0,0]}}")]
    public void Every_kind_of_list_gives_the_same_series(string json, string flags = "")
    {
        var series = Read(json.Replace('\'', '"'), $"{flags} {Vienna}");

        Assert.Equal([1.5, 0.25], Values(series));
        Assert.Equal("2026-06-21T13:00:00+02:00", series.Items("intervals")[0].Text("start"));
        Assert.Equal("2026-06-21T13:30:00+02:00", series.Items("intervals")[1].Text("end"));
    }

    [Theory]
    [InlineData("A03", 0.08)]
    [InlineData("A01", null)]
    public void Only_curve_A03_repeats_a_price_that_it_leaves_out(string curve, double? repeated) =>
        Assert.Equal([0.08, repeated, -0.005, repeated is null ? null : -0.005], Values(Read(SampleReplies.Entsoe(curve))));

    [Fact]
    public void Green_Button_ties_readings_to_their_type_by_links()
    {
        Assert.Equal([1.5, 0.25], Values(Read(SampleReplies.GreenButton, "--column import")));
        Assert.Equal([0.002, 0.004], Values(Read(SampleReplies.GreenButton, "--column export")));
        Try(SampleReplies.GreenButton.Replace("<uom>72", "<uom>169", StringComparison.Ordinal))
            .AssertRefused("no readings of electricity");
    }

    [Fact]
    public void Forecast_Solar_fills_whole_days_with_dark_nights()
    {
        var series = SeriesReader.Read("roof", Encoding.UTF8.GetBytes(SampleReplies.ForecastSolar), new());
        var hours = series.Resample(Day("2026-06-21", 60, "Europe/Vienna"));

        Assert.Equal([0, 0.1, 0.4, 0.05, 0], hours[4..9].Select(value => Math.Round(value, 9)));
        Assert.Equal(0.55, hours.Sum(), 1e-9);
    }

    [Theory]
    [InlineData("{'object':'list','data':[]}", true)]
    [InlineData("{'unix_seconds':[],'price':[],'unit':'EUR / MWh'}", true)]
    [InlineData("<Acknowledgement_MarketDocument><Reason><text>No matching data found</text></Reason></Acknowledgement_MarketDocument>", true)]
    [InlineData(
        "<Acknowledgement_MarketDocument><Reason><text>Unauthorized</text></Reason></Acknowledgement_MarketDocument>", false)]
    [InlineData("{'data':[{'marketprice':1", false)]
    public void A_reply_that_is_early_is_told_from_one_that_is_wrong(string reply, bool isEarly)
    {
        var bytes = Encoding.UTF8.GetBytes(reply.Replace('\'', '"'));
        var error = Assert.Throws<InputException>(() => SeriesReader.Read("feed", bytes, new() { TimeZone = DateTimeZone.Utc }));

        Assert.Equal(isEarly, error.IsEmptyReply);
    }

    [Theory]
    [InlineData("{'name':'x','version':2}", "'name', 'version'")]
    [InlineData("{'error':true,'reason':'Latitude must be in range'}", "Latitude must")]
    [InlineData("{'a':1}~{'a':2}", "JSON Lines")]
    [InlineData("{'unix_seconds':[1782039600,1782040500],~'price':[1,~'x'],'unit':'EUR/MWh'}", ":3: 'price' must be a number")]
    [InlineData("<?xml version='1.0'?><gpx><trk/></gpx>", "XML of the kind 'gpx'")]
    [InlineData("<Publication_MarketDocument><type>A25</type></Publication_MarketDocument>", "'A25'")]
    [InlineData("<!DOCTYPE html><html><body>Log in</body></html>", "a web page")]
    [InlineData("%PDF-1.7", "a PDF")]
    public void Anything_else_is_refused_by_its_name(string text, string cause) =>
        Try(text.Replace('\'', '"')).AssertRefused(cause);

    [Fact]
    public void Xml_resolves_no_entity_and_opens_no_other_file()
    {
        var price = new Uri(Folder.Write("price.txt", "777"));
        var definitions = new Uri(Folder.Write("types.dtd", "<!ENTITY p '777'>"));
        var body = SampleReplies.Entsoe("A03").Replace(">80<", ">&p;<", StringComparison.Ordinal);

        Try($"<!DOCTYPE a [<!ENTITY p SYSTEM '{price}'>]>{body}").AssertRefused("entities");
        Try($"<!DOCTYPE a SYSTEM '{definitions}'>{body}").AssertRefused("damaged");
    }

    [Theory]
    [InlineData("[", "]")]
    [InlineData("<a>", "</a>")]
    public void Nesting_and_size_have_limits(string open, string close)
    {
        string Nested(int depth) => string.Concat(Enumerable.Repeat(open, depth).Concat(Enumerable.Repeat(close, depth)));
        var cache = new SeriesCache(new() { DocumentValues = 10 });

        Try(Nested(100_000)).AssertRefused("limit of 32 levels");
        Assert.Contains("limit of 10 values", Assert.Throws<InputException>(() => cache.Read(Write(Nested(20)), new())).Message);
    }
}
