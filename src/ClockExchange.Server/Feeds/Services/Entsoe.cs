using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>The Transparency Platform of Europe's transmission operators.</summary>
internal sealed partial class Entsoe : PriceService
{
    private const string Pattern = "uuuuMMddHHmm";

    private static readonly Dictionary<string, string> Codes = new()
    {
        ["AT"] = "10YAT-APG------L",
        ["BE"] = "10YBE----------2",
        ["BG"] = "10YCA-BULGARIA-R",
        ["CH"] = "10YCH-SWISSGRIDZ",
        ["CZ"] = "10YCZ-CEPS-----N",
        ["DE-LU"] = "10Y1001A1001A82H",
        ["DK1"] = "10YDK-1--------W",
        ["DK2"] = "10YDK-2--------M",
        ["EE"] = "10Y1001A1001A39I",
        ["ES"] = "10YES-REE------0",
        ["FI"] = "10YFI-1--------U",
        ["FR"] = "10YFR-RTE------C",
        ["GR"] = "10YGR-HTSO-----Y",
        ["HR"] = "10YHR-HEP------M",
        ["HU"] = "10YHU-MAVIR----U",
        ["IE"] = "10Y1001A1001A59C",
        ["IT-North"] = "10Y1001A1001A73I",
        ["LT"] = "10YLT-1001A0008Q",
        ["LV"] = "10YLV-1001A00074",
        ["NL"] = "10YNL----------L",
        ["NO1"] = "10YNO-1--------2",
        ["NO2"] = "10YNO-2--------T",
        ["NO3"] = "10YNO-3--------J",
        ["NO4"] = "10YNO-4--------9",
        ["NO5"] = "10Y1001A1001A48H",
        ["PL"] = "10YPL-AREA-----S",
        ["PT"] = "10YPT-REN------W",
        ["RO"] = "10YRO-TEL------P",
        ["SE1"] = "10Y1001A1001A44P",
        ["SE2"] = "10Y1001A1001A45N",
        ["SE3"] = "10Y1001A1001A46L",
        ["SE4"] = "10Y1001A1001A47J",
        ["SI"] = "10YSI-ELES-----O",
        ["SK"] = "10YSK-SEPS-----K",
    };

    public override FeedSource Source => FeedSource.Entsoe;

    public override string Name => "ENTSO-E";

    public override string[] Areas => [.. Codes.Keys];

    public override string KeyParameter => "securityToken";

    public override bool NeedsKey => true;

    public override string Address(FeedCall call, bool hasKey) => "https://web-api.tp.entsoe.eu";

    public override string? Area(string text) => base.Area(text) ?? (AreaCode().IsMatch(text) ? text : null);

    public override IEnumerable<FeedCall> Calls(string area, string currency, Interval time)
    {
        var code = Codes.GetValueOrDefault(area, area);
        (string, string)[] query =
        [
            ("documentType", "A44"), ("contract_MarketAgreement.type", "A01"), ("in_Domain", code), ("out_Domain", code),
            ("periodStart", Utc(time.Start, Pattern)), ("periodEnd", Utc(time.End, Pattern)),
        ];
        return [new("api", query, new() { Where = [("area", code)] })];
    }

    /// <summary>The Energy Identification Code of an area.</summary>
    [GeneratedRegex(@"^[0-9]{2}Y[0-9A-Z-]{13}\z")]
    private static partial Regex AreaCode();
}
