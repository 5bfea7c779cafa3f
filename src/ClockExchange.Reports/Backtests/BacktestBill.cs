using ClockExchange.Billing;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Reports.Backtests;

/// <summary>A member's line in the tables of a backtest, in cents that add up to the community's figures.</summary>
internal sealed record BacktestBill(BacktestMember Member, decimal Total, decimal Saving)
{
    /// <summary>Nobody here collects this, so it takes up the rounding.</summary>
    public decimal Supplier => Total - Member.BilledDue;

    public decimal Alone => Total + Saving;

    public static BacktestBill[] All(Backtest backtest)
    {
        // It is the savings that are rounded, so that no gain shows as the loss of a cent.
        BacktestMember[] byName = [.. backtest.Members.OrderBy(member => member.Name, StringComparer.Ordinal)];
        var cost = Cents.Round(backtest.Costs.Auction);
        var totals = Cents.Apportion(cost, Array.ConvertAll(byName, member => member.Cost));
        var savings = Cents.Apportion(
            Cents.Round(backtest.Costs.Alone) - cost, Array.ConvertAll(byName, member => member.CostAlone - member.Cost));
        var bills = byName.Select((member, k) => new BacktestBill(member, totals[k], savings[k]))
            .ToDictionary(bill => bill.Member);
        return [.. backtest.Members.Select(member => bills[member])];
    }
}
