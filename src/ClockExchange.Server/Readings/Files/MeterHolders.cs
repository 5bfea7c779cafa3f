using System.Text.RegularExpressions;
using ClockExchange.Series;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Readings;

/// <summary>Whose a meter in a file is.</summary>
/// <param name="Key">The key of its metering point, or <see cref="MeterIds.Whole"/>.</param>
/// <param name="Members">More than one if the metering point has passed from one member to another.</param>
internal sealed record Holding(string Key, MemberInfo[] Members);

/// <summary>Finds the members that the meters of a file belong to.</summary>
internal sealed partial class MeterHolders
{
    /// <summary>A shorter number in a header is more likely a length of time or a register than an id.</summary>
    private const int FewestDigits = 6;

    /// <summary>An Austrian id that is printed in groups has this many at most.</summary>
    private const int MostGroups = 12;

    private readonly ILookup<string, MemberInfo> byMeter;
    private readonly ILookup<string, MemberInfo> byName;

    /// <param name="roster">The market.</param>
    /// <param name="chosen">The id or the name of the member that gets what no metering point id assigns.</param>
    public MeterHolders(Roster roster, string? chosen)
    {
        byMeter = roster.Members.SelectMany(member => roster.Meters[member.Id], (member, meter) => (meter.Key, Member: member))
            .ToLookup(each => each.Key, each => each.Member);
        byName = roster.Members.ToLookup(member => MeterIds.Key(member.Name));
        var id = Guid.TryParse(chosen, out var parsed) ? parsed : (Guid?)null;
        Chosen = string.IsNullOrEmpty(chosen)
            ? null
            : Require.Found(Array.Find(roster.Members, member => member.Id == id || member.Name == chosen), "member");
    }

    public MemberInfo? Chosen { get; }

    /// <summary>The longest of the market's metering point ids that stands in a text, as it is written there.</summary>
    public string? IdIn(string text)
    {
        var groups = Group().Matches(text);
        var runs =
            from first in Enumerable.Range(0, groups.Count)
            from last in groups.Skip(first).Take(MostGroups)
            select text[groups[first].Index..(last.Index + last.Length)];
        return runs.Where(run => run.Length >= FewestDigits || run.Any(char.IsLetter) || run == text)
            .Where(run => byMeter.Contains(MeterIds.Key(run)))
            .MaxBy(run => run.Length);
    }

    /// <summary>By its id, or else the chosen member, or else the member whose name its column or its file has.</summary>
    public Holding? Of(Meter meter)
    {
        var key = MeterIds.Key(meter.Id ?? "");
        if (byMeter.Contains(key))
        {
            return new(key, [.. byMeter[key]]);
        }

        // An id that nobody has may be a second meter of a namesake, so its name says nothing.
        var member = Chosen ?? (meter.Id is null ? Named(meter) : null);
        return member is null ? null : new(MeterIds.Whole, [member]);
    }

    [GeneratedRegex(@"[\p{L}\p{Nd}]+")]
    private static partial Regex Group();

    private MemberInfo? Named(Meter meter)
    {
        var name = MeterIds.Key(meter.Name ?? Owners.InFileName(Path.GetFileNameWithoutExtension(meter.Energy.Path)));
        return name != "" && byName[name].ToList() is [var only] ? only : null;
    }
}
