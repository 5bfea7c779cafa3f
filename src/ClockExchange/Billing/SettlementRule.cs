namespace ClockExchange.Billing;

/// <summary>How awards and meter readings become money.</summary>
public enum SettlementRule
{
    /// <summary>The award is paid in full, and reading less award at the member's tariff. Nothing is shared afterwards.</summary>
    Tariff,

    /// <summary>Energy is shared by the meters, at the price after delivery. The award fixes the price of its volume.</summary>
    Firm,

    /// <summary>Energy is shared by the meters, at the clearing price or a fixed one. The award only steers.</summary>
    Posted,
}
