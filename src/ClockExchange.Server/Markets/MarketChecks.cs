using ClockExchange.Billing;
using ClockExchange.Series;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Running;
using NodaTime;

namespace ClockExchange.Server.Markets;

/// <summary>Refuses settings on which no auction could run, when they are made and not when it is due.</summary>
internal static class MarketChecks
{
    private const double LongestWindow = 24 * 3600;

    public static void Check(MarketSettings market, RuleBook rules)
    {
        Require.Name("name", market.Name);
        Require.That(
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(market.TimeZone) is not null,
            "timeZone must be an IANA name such as Europe/Vienna.");
        Require.That(
            market.SlotMinutes >= 5 && ClockTime.Day % market.SlotMinutes == 0,
            "slotMinutes must be 5 or more, and divide a day.");
        Require.That(
            market.Currency.Length == 3 && market.Currency.All(char.IsAsciiLetterUpper), "currency must be a code such as EUR.");
        MarketDay.Check("grid.", market.Grid, market);
        MarketDay.Check("localFee", market.LocalFee ?? [0], market);
        Require.Between("localFee", market.LocalFee?.Min() ?? 0, 0, ServerLimits.Magnitude);
        CheckKinds(market, market.OtherKinds ?? []);
        Require.That(market.Vat is >= 0 and < 1, "vat must be a fraction from 0 to below 1, such as 0.2 for 20%.");
        Require.Lines("issuer", market.Issuer);
        Require.That(Enum.IsDefined(market.Language), "language must be one of en, de.");
        Require.That(Enum.IsDefined(market.Settlement), "settlement must be one of tariff, firm, posted.");
        if (market.Price is { } price)
        {
            Require.That(market.Settlement == SettlementRule.Posted, "price needs the settlement posted.");
            MarketDay.Check("price", price, market);
        }

        Require.That(
            market.Rule is null || rules.Rules.ContainsKey(market.Rule),
            $"rule must be one of {string.Join(", ", rules.Rules.Keys)}.");
        Require.Between("rounds", market.Rounds, 1, ServerLimits.Rounds);
        Require.Between("powerLimit", market.PowerLimit ?? 1, 0.001, ServerLimits.Magnitude);
        Require.Between("tolerance", market.Tolerance ?? 0, 0, 1);
        Require.Between("registrationSeconds", market.RegistrationSeconds, 0.1, LongestWindow);
        Require.Between("roundSeconds", market.RoundSeconds, 0.1, LongestWindow);
        Require.That(
            market.DailyAt is null || Schedule.TimeOfDay.Parse(market.DailyAt).Success, "dailyAt must be a time such as 13:30.");
    }

    public static void Check(MemberSettings member, MarketSettings market)
    {
        Require.Name("name", member.Name);
        Require.That(
            member.Name != Hedge.MemberName || market.Settlement == SettlementRule.Tariff,
            $"The name {Hedge.MemberName} is kept for the operator's hedge.");
        if (member.Tariff is { } tariff)
        {
            MarketDay.Check("tariff.", tariff, market);
        }

        if (member is { From: { } from, Until: { } until })
        {
            Require.That(from <= until, Invariant($"until is {until:O}, which is before from, {from:O}."));
        }

        Require.Lines("address", member.Address);
        Require.Name("bus", member.Bus ?? "none");
        CheckMeters(member.Meters ?? []);
    }

    private static void CheckMeters(string[] meters)
    {
        Require.That(meters.Length <= ServerLimits.Meters, $"A member has at most {ServerLimits.Meters} metering points.");
        var keys = new HashSet<string>();
        foreach (var (i, meter) in meters.Index())
        {
            Require.Name($"meters[{i}]", meter);
            Require.That(MeterIds.Key(meter) != MeterIds.Whole, $"meters[{i}] has no letter and no digit.");
            Require.That(keys.Add(MeterIds.Key(meter)), $"meters[{i}] names {meter} a second time.");
        }
    }

    private static void CheckKinds(MarketSettings market, ProductKind[] others)
    {
        Require.That(others.Length < ServerLimits.Kinds, $"A market has at most {ServerLimits.Kinds} kinds of product.");
        var kinds = new HashSet<string> { ProductIndex.EnergyKind };
        foreach (var (i, other) in others.Index())
        {
            Require.That(other is not null, $"otherKinds[{i}] is null.");
            Require.Name($"otherKinds[{i}].kind", other.Kind);
            Require.That(kinds.Add(other.Kind), $"otherKinds[{i}] names a kind that the market already has.");
            MarketDay.Check($"otherKinds[{i}].grid.", other.Grid, market);
        }
    }
}
