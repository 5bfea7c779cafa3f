using ClockExchange.Billing;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Reports.Backtests;

/// <summary>A member's line in the tables of a backtest, in cents.</summary>
internal sealed record BacktestBill(BacktestMember Member)
{
    public decimal Total => Member.BilledDue + Member.BilledSupplier;

    /// <summary>It is the saving that is rounded, so that no gain shows as the loss of a cent.</summary>
    public decimal Saving => Cents.Round(Member.CostAlone - Member.Cost);

    public decimal Alone => Total + Saving;

    public static BacktestBill[] All(Backtest backtest) => [.. backtest.Members.Select(member => new BacktestBill(member))];
}
