using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>Time zones as people and files name them.</summary>
public static partial class Zones
{
    private static readonly string[] Common =
    [
        "Europe/Brussels", "Europe/London", "Europe/Helsinki", "America/New_York", "Australia/Sydney", "Pacific/Auckland",
    ];

    /// <summary>One zone for each common pattern of clock changes.</summary>
    public static IEnumerable<DateTimeZone> WithClockChanges => Common.Select(id => DateTimeZoneProviders.Tzdb[id]);

    /// <summary>Reads an IANA name in any case, or an offset such as <c>+10:00</c> or <c>UTC+10</c>.</summary>
    public static DateTimeZone? Find(string name)
    {
        var all = DateTimeZoneProviders.Tzdb;
        return FixedOffset().Match(name) is { Success: true } match && match.Length == name.Length ? Fixed(match)
            : all.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } id ? all[id]
            : Abbreviation(name) is { } minutes ? DateTimeZone.ForOffset(Offset.FromSeconds(60 * minutes))
            : null;
    }

    /// <summary>The zone that a header states. There, CET stands for the clock with its summer time.</summary>
    public static DateTimeZone? Within(string text)
    {
        if (Name().Matches(text).Select(match => DateTimeZoneProviders.Tzdb.GetZoneOrNull(match.Value)).OfType<DateTimeZone>()
            .FirstOrDefault() is { } named)
        {
            return named;
        }

        var words = Words.Split(text);
        var id = words.Intersect(["cet", "cest", "mez", "mesz"]).Any() ? "Europe/Brussels"
            : words.Intersect(["eet", "eest"]).Any() ? "Europe/Helsinki"
            : words.Intersect(["west", "bst"]).Any() && words.Intersect(["wet", "gmt"]).Any() ? "Europe/London"
            : words.Contains("aedt") ? "Australia/Sydney"
            : words.Contains("aest") ? "Etc/GMT-10"
            : null;
        return id is not null ? DateTimeZoneProviders.Tzdb[id]
            : FixedOffset().Match(text) is { Success: true } match && match.Groups[1].Success ? Fixed(match)
            : words.Intersect(["utc", "gmt"]).Any() ? DateTimeZone.Utc
            : null;
    }

    /// <summary>The offset in minutes that an abbreviation after a stamp means.</summary>
    public static int? Abbreviation(ReadOnlySpan<char> name) => name switch
    {
        "Z" or "z" or "UTC" or "GMT" or "WET" => 0,
        "CET" or "MEZ" or "BST" or "WEST" => 60,
        "CEST" or "MESZ" or "EET" => 120,
        "EEST" => 180,
        "AEST" => 600,
        "AEDT" => 660,
        "NZST" => 720,
        "NZDT" => 780,
        "EDT" => -240,
        "EST" or "CDT" => -300,
        "CST" or "MDT" => -360,
        "MST" or "PDT" => -420,
        "PST" => -480,
        _ => null,
    };

    /// <summary>A zone whose clock shows the stamps as they are written, if they all carry an offset.</summary>
    internal static DateTimeZone? OfOffsets(Stamp[] stamps)
    {
        if (stamps.Any(stamp => !stamp.HasOffset))
        {
            return null;
        }

        var all = DateTimeZoneProviders.Tzdb;
        return WithClockChanges.Prepend(DateTimeZone.ForOffset(Offset.FromSeconds(60 * stamps[0].Offset)))
            .Concat(all.Ids.Select(id => all[id]))
            .FirstOrDefault(zone => stamps.All(stamp =>
                zone.GetUtcOffset(Instant.FromUnixTimeSeconds(stamp.Utc)).Seconds == 60 * stamp.Offset)) ?? DateTimeZone.Utc;
    }

    public static string Show(Instant instant, DateTimeZone zone) =>
        instant.InZone(zone).ToString("uuuu-MM-dd HH:mmo<m>", CultureInfo.InvariantCulture);

    private static DateTimeZone Fixed(Match match)
    {
        int Part(int group) => int.Parse("0" + match.Groups[group].Value, CultureInfo.InvariantCulture);
        return DateTimeZone.ForOffset(Offset.FromSeconds((match.Groups[2].Value == "+" ? 60 : -60) * ((60 * Part(3)) + Part(4))));
    }

    [GeneratedRegex(@"(?:(UTC|GMT|utc) ?|^)([+-])(1[0-4]|0?[0-9])(?::?([0-5][0-9]))?(?![0-9])")]
    private static partial Regex FixedOffset();

    [GeneratedRegex(@"\b[A-Z][a-z]{2,12}/[A-Z][\w/+-]+")]
    private static partial Regex Name();
}
