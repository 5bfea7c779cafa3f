using System.Text.RegularExpressions;
using ClockExchange.Scenarios;
using NodaTime;

namespace ClockExchange.Studies.Days;

/// <summary>
/// Gathers the warnings of many days. Those that differ only in their numbers are told once, with a count of days.
/// </summary>
internal sealed partial class WarningLog
{
    private readonly OrderedDictionary<Warning, (Warning First, LocalDate? From, int Latest, int Days, bool Varies)> kinds = [];
    private int days;

    public void Add(LocalDate? day, IEnumerable<Warning> warnings)
    {
        days++;
        foreach (var warning in warnings)
        {
            var kind = warning with { Text = Figures().Replace(warning.Text, match => match.Groups[1].Value) };

            // Two on one day are about different things, such as two lines of a file.
            kind = kinds.TryGetValue(kind, out var today) && today.Latest == days ? warning : kind;
            kinds[kind] = kinds.TryGetValue(kind, out var seen)
                ? seen with { Latest = days, Days = seen.Days + 1, Varies = seen.Varies || seen.First != warning }
                : (warning, day, days, 1, false);
        }
    }

    public string[] Lines() =>
    [
        .. kinds.Values.Select(kind => kind.First + (kind.Days, kind.Varies) switch
        {
            _ when days == 1 => "",
            (1, _) => Invariant($" (on {kind.From:uuuu-MM-dd})"),
            (_, false) when kind.Days == days => " (on every day)",
            _ => Invariant($" (on {kind.From:uuuu-MM-dd}; the like on {kind.Days} of the {days} days)"),
        }),
    ];

    /// <summary>Numbers and stamps that stand alone. Quoted names are matched too, so that their digits are kept.</summary>
    [GeneratedRegex(@"('[^']*')|(?<= )-?[0-9][0-9.:T+-]*(?: intervals?)?")]
    private static partial Regex Figures();
}
