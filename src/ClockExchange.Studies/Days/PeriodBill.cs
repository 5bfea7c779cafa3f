using ClockExchange.Billing;

namespace ClockExchange.Studies.Days;

/// <summary>A member's bill for a period and, if it is a household, what it saves.</summary>
public sealed class PeriodBill
{
    private readonly Bill bill;

    private PeriodBill(MemberTotals member, Bill bill, decimal? saving)
    {
        this.bill = bill;
        Member = member;
        Saving = saving;
    }

    public MemberTotals Member { get; }

    public decimal? Saving { get; }

    public decimal Market => bill.Market;

    public decimal ImportCharge => bill.ImportCharge;

    public decimal Fee => bill.Fee;

    public decimal Credit => bill.Credit;

    public decimal Payment => bill.Payment;

    public decimal LocalFee => bill.LocalFee;

    public decimal Supplier => bill.Supplier;

    public decimal Total => bill.Total;

    public decimal? TotalAlone => Total + Saving;

    public static PeriodBill[] For(ImmutableArray<MemberTotals> members, double externalCost)
    {
        // It is the savings that are rounded, so that they add up to the community's, and no gain shows as a loss of a cent.
        MemberTotals[] byName = [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];
        var exact = Array.ConvertAll(byName, member => (member.CostAlone - member.Charges.Total) ?? 0);
        var savings = byName.Zip(Cents.Apportion(exact)).ToDictionary();
        var bills = Bill.For([.. members.Select(member => (member.Name, member.Charges))], externalCost);
        return [.. members.Zip(bills, (member, bill) =>
            new PeriodBill(member, bill, member.CostAlone is null ? null : savings[member]))];
    }
}
