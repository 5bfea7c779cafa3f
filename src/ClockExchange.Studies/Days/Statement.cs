using ClockExchange.Billing;

namespace ClockExchange.Studies.Days;

/// <summary>A member's bill for a period and, if it is a household, what it saves.</summary>
internal sealed record Statement(MemberTotals Member, Bill Bill, decimal? Saving)
{
    public decimal? TotalAlone => Bill.Total + Saving;

    public static Statement[] For(ImmutableArray<MemberTotals> members, double externalCost)
    {
        // It is the savings that are rounded, so that they add up to the community's, and no gain shows as a loss of a cent.
        MemberTotals[] byName = [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];
        var exact = Array.ConvertAll(byName, member => (member.CostAlone - member.Charges.Total) ?? 0);
        var savings = byName.Zip(Cents.Apportion(exact)).ToDictionary();
        var bills = Bill.For([.. members.Select(member => (member.Name, member.Charges))], externalCost);
        return [.. members.Zip(bills, (member, bill) =>
            new Statement(member, bill, member.CostAlone is null ? null : savings[member]))];
    }
}
