namespace ClockExchange.Studies.Backtests;

/// <summary>One member's sums over a backtest. What it pays is positive.</summary>
public sealed class BacktestMember
{
    private readonly Account account;

    internal BacktestMember(string name, Account account, Account alone, Account sharing)
    {
        Name = name;
        this.account = account;
        CostAlone = alone.Exact.AtTariff;
        CostSharing = sharing.Exact.Total;
    }

    public string Name { get; }

    /// <summary>All that it pays, to the community and to its supplier.</summary>
    public double Cost => account.Exact.Total;

    public double CostAlone { get; }

    /// <summary>What it pays if all behave as alone, and share afterwards.</summary>
    public double CostSharing { get; }

    /// <summary>What its supplier would charge for the same readings.</summary>
    public double CostAtTariff => account.Exact.AtTariff;

    /// <summary>The part of <see cref="Cost"/> that it owes the community.</summary>
    public double Due => account.Exact.Due;

    /// <summary>The part that its supplier bills.</summary>
    public double Supplier => account.Exact.Supplier;

    /// <summary><see cref="Due"/> as its bills state it, in cents.</summary>
    public decimal BilledDue => account.Due;

    /// <summary>The kWh that it took from members, by the key.</summary>
    public double SharedBought => account.Exact.SharedBought;

    public double SharedSold => account.Exact.SharedSold;

    /// <summary>The kWh through its meter.</summary>
    public double Imported => account.Exact.Imported;

    public double Exported => account.Exact.Exported;
}
