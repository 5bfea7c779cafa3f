namespace ClockExchange.Server.Readings;

/// <summary>Metering point ids, which letters and portals print in groups and in either case.</summary>
internal static class MeterIds
{
    /// <summary>Stands for all of a member's meters together.</summary>
    public const string Whole = "";

    /// <summary>The form in which two ids are compared.</summary>
    public static string Key(string id) => string.Concat(id.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>The first member that has a metering point on a day when an earlier one in the list has it too.</summary>
    public static (MemberInfo Member, string Cause)? FindClash(IEnumerable<MemberInfo> members)
    {
        var holders = new Dictionary<string, List<MemberInfo>>();
        foreach (var (member, meter) in members.SelectMany(member => member.Meters ?? [], (member, meter) => (member, meter)))
        {
            var earlier = holders.GetValueOrDefault(Key(meter)) ?? (holders[Key(meter)] = []);
            if (earlier.Find(other => Overlap(member, other)) is { } holder)
            {
                return (member, $"The metering point {meter} belongs to {holder.Name}. To pass it on to {member.Name}, "
                    + "let the one membership end before the other begins.");
            }

            earlier.Add(member);
        }

        return null;
    }

    private static bool Overlap(MemberInfo first, MemberInfo second) =>
        first.BelongsOn(second.From ?? DateOnly.MinValue) || second.BelongsOn(first.From ?? DateOnly.MinValue);
}
