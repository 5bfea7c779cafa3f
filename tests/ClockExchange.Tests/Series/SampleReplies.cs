namespace ClockExchange.Tests.Series;

/// <summary>Small made-up documents in the formats of services.</summary>
internal static class SampleReplies
{
    public const string ForecastSolar = """
        {"result": {"watt_hours_period": {
          "2026-06-21 05:10:01": 0, "2026-06-21 06:00:00": 100, "2026-06-21 07:00:00": 400, "2026-06-21 07:30:59": 50}},
         "message": {"code": 0, "info": {"timezone": "Europe/Vienna"}}}
        """;

    /// <summary>The types come last and in another order than their readings.</summary>
    public static readonly string GreenButton = "<feed xmlns='http://www.w3.org/2005/Atom' xmlns:espi='http://naesb.org/espi'>"
        + Entry("U/1", "", "<espi:UsagePoint><ServiceCategory><kind>0</kind></ServiceCategory></espi:UsagePoint>")
        + Entry("U/1/M/1", "T/7", "<espi:MeterReading/>")
        + Entry("U/1/M/1/B/1", "", Block(1500, 250))
        + Entry("U/1/M/10", "T/5", "<espi:MeterReading/>")
        + Entry("U/1/M/10/B/1", "", Block(2000, 4000))
        + Entry("T/5", "", ReadingType(flow: 19, exponent: -3))
        + Entry("T/7", "", ReadingType(flow: 1, exponent: 0))
        + "</feed>";

    public static string Entsoe(string curve) => $"""
        <Publication_MarketDocument><type>A44</type><TimeSeries><curveType>{curve}</curveType>
        <currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
        <Period><timeInterval><start>2026-06-20T22:00Z</start><end>2026-06-20T23:00Z</end></timeInterval>
        <resolution>PT15M</resolution>
        <Point><position>1</position><price.amount>80</price.amount></Point>
        <Point><position>3</position><price.amount>-5</price.amount></Point>
        </Period></TimeSeries></Publication_MarketDocument>
        """;

    private static string Entry(string self, string related, string content) =>
        $"\n<entry><link rel='self' href='{self}'/><link rel='related' href='{related}'/><content>{content}</content></entry>";

    private static string ReadingType(int flow, int exponent) =>
        Invariant($"<espi:ReadingType><flowDirection>{flow}</flowDirection>")
        + Invariant($"<powerOfTenMultiplier>{exponent}</powerOfTenMultiplier><uom>72</uom></espi:ReadingType>");

    private static string Block(params int[] values) => "<espi:IntervalBlock>" + string.Concat(values.Select((value, i) =>
        $"<IntervalReading><timePeriod><duration>900</duration><start>{1782039600 + (900 * i)}</start></timePeriod>"
        + $"<value>{value}</value></IntervalReading>")) + "</espi:IntervalBlock>";
}
