using NodaTime;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>The supplier aWATTar, which has a host for each of its two countries.</summary>
internal sealed class Awattar : PriceService
{
    public override FeedSource Source => FeedSource.Awattar;

    public override string Name => "aWATTar";

    public override string[] Areas => ["AT", "DE"];

    public override string Address(FeedCall call, bool hasKey) =>
        call.Area == "AT" ? "https://api.awattar.at" : "https://api.awattar.de";

    public override IEnumerable<FeedCall> Calls(string area, string currency, Interval time) =>
        [new("v1/marketdata", [("start", Milliseconds(time.Start)), ("end", Milliseconds(time.End))], new(), area)];

    private static string Milliseconds(Instant time) => Invariant($"{time.ToUnixTimeMilliseconds()}");
}
