using System.Net;
using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>The Energy-Charts of Fraunhofer ISE.</summary>
internal sealed partial class EnergyCharts : PriceService
{
    public override FeedSource Source => FeedSource.EnergyCharts;

    public override string Name => "Energy-Charts";

    /// <summary>The zones that it publishes under an open licence. Others are for private use.</summary>
    public override string[] Areas =>
        ["AT", "BE", "CH", "CZ", "DE-LU", "DK1", "DK2", "FR", "HU", "IT-North", "NL", "NO2", "PL", "SE4", "SI"];

    public override string Address(FeedCall call, bool hasKey) => "https://api.energy-charts.info";

    public override bool MeansNotYet(HttpStatusCode status) => status is HttpStatusCode.NoContent or HttpStatusCode.NotFound;

    public override string? Area(string text) => base.Area(text) ?? (Zone().IsMatch(text) ? text : null);

    public override IEnumerable<FeedCall> Calls(string area, string currency, Interval time) =>
        [new("price", [("bzn", area), ("start", Utc(time.Start)), ("end", Utc(time.End))], new())];

    [GeneratedRegex(@"^[A-Z]{2}[0-9A-Za-z-]{0,18}\z")]
    private static partial Regex Zone();
}
