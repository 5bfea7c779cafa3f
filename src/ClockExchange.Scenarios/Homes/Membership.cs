using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Keys;
using NodaTime;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The first and the last day on which a household takes part.</summary>
internal readonly record struct Membership(LocalDate From, LocalDate Until)
{
    public static Key[] Keys { get; } =
    [
        Key.Text("from", "The first day of its membership, as YYYY-MM-DD", "always"),
        Key.Text("until", "The last day of its membership", "always"),
    ];

    public static Membership Read(Section member, Horizon horizon)
    {
        var from = HorizonReader.Date(member, "from") ?? LocalDate.MinIsoValue;
        var until = HorizonReader.Date(member, "until") ?? LocalDate.MaxIsoValue;
        if (until < from)
        {
            member.Fields.Reject("until", Invariant($"must not be before 'from', which is {from:uuuu-MM-dd}"));
        }

        foreach (var key in Keys.Where(key => member.Has(key.Name) && horizon is { IsKnown: true, Day: null }))
        {
            member.Fields.Reject(key.Name, "this needs a calendar; give 'start' and 'timeZone' in place of 'slots'");
        }

        return new(from, until);
    }

    public bool Covers(LocalDate date) => From <= date && date <= Until;
}
