using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Server.Feeds.Services;

/// <summary>The unit rates of an Octopus Energy tariff. Its area is the tariff's code, which holds that of the product.</summary>
internal sealed partial class Octopus : PriceService
{
    private const string LargestPage = "1500";

    public override FeedSource Source => FeedSource.Octopus;

    public override string Name => "Octopus";

    public override string[] Areas => ["E-1R-AGILE-24-10-01-C"];

    /// <summary>That is 16:00 in Britain.</summary>
    public override LocalTime PublishedAt => new(17, 0);

    public override string Address(FeedCall call, bool hasKey) => "https://api.octopus.energy";

    public override string CurrencyFor(string marketCurrency) => "GBP";

    public override string? Area(string text) => TariffCode().IsMatch(text.ToUpperInvariant()) ? text.ToUpperInvariant() : null;

    public override IEnumerable<FeedCall> Calls(string area, string currency, Interval time) =>
    [
        new(
            $"v1/products/{TariffCode().Match(area).Groups["product"]}/electricity-tariffs/{area}/standard-unit-rates/",
            [("period_from", Utc(time.Start)), ("period_to", Utc(time.End)), ("page_size", LargestPage)],
            new() { Column = "value_exc_vat" }),
    ];

    [GeneratedRegex(@"^E-1R-(?<product>[A-Z][0-9A-Z-]{0,60})-[A-P]\z")]
    private static partial Regex TariffCode();
}
