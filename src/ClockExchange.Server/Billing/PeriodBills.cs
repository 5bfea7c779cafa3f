using System.Runtime.InteropServices;
using ClockExchange.Server.Markets;

namespace ClockExchange.Server.Billing;

/// <summary>One member's bill for a run of days.</summary>
internal sealed record PeriodLines(MemberInfo Member, MemberSums Sums, SharingLines Lines);

/// <summary>Adds days up to one billing period, and applies the guarantee to it.</summary>
internal static class PeriodBills
{
    /// <summary>The bills of all who were members on any of the days, sorted by name.</summary>
    public static PeriodLines[] Of(Roster roster, IEnumerable<DayTotals> days)
    {
        var sums = new Dictionary<Guid, MemberSums>();
        foreach (var day in days.Where(day => !day.IsBilledByAuction))
        {
            foreach (var member in day.Members)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(sums, member.Member, out _) += member;
            }
        }

        // Totals that were worked out a moment after the roster was read can know of a member that it lacks.
        var members = sums.Keys.Select(id => roster.ById.GetValueOrDefault(id) ?? new(id, "", null))
            .OrderBy(member => member.Name, StringComparer.Ordinal).ThenBy(member => member.Id).ToList();
        var lines = MeteredDay.Lines(members.ConvertAll(member => (member.Name, sums[member.Id].Charges)));
        return [.. members.Zip(lines, (member, billed) => new PeriodLines(member, sums[member.Id], billed))];
    }
}
