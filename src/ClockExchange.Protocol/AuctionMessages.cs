using System.Text.Json.Serialization;
using ClockExchange.Billing;

namespace ClockExchange.Protocol;

/// <summary>Where a live auction stands.</summary>
public enum Phase
{
    Registering,
    Bidding,
    Settled,
    Cancelled,
    Damaged,
}

/// <summary>The delivery day of a new auction; by default tomorrow, in the market's time zone.</summary>
public sealed record AuctionRequest(DateOnly? Day = null);

/// <summary>An auction, with the reason if it was cancelled or its record is damaged.</summary>
public sealed record AuctionInfo(Guid Id, Guid Market, DateOnly Day, Phase Status, DateTimeOffset StartedAt, string? Reason)
{
    /// <summary>Whether the market has a feed of prices, and the auction began before that had brought the day's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OnStandingPrices { get; init; }

    /// <summary>Whether its record has left the database. Its bills and its result can still be read.</summary>
    public bool IsArchived { get; init; }
}

/// <summary>One product: a kind in a slot.</summary>
/// <param name="Name">The kind and the slot's number from 1, such as energy-1.</param>
/// <param name="Kind">What is traded, such as energy.</param>
/// <param name="Slot">The slot's index, from 0.</param>
/// <param name="Start">When the slot begins, with the offset of the market's time zone.</param>
/// <param name="Import">What a unit from the grid costs.</param>
/// <param name="Export">What a unit sent to the grid earns.</param>
/// <param name="LocalFee">What a buyer pays on top of the price.</param>
public sealed record ProductInfo(
    string Name, string Kind, int Slot, DateTimeOffset Start, double Import, double Export, double LocalFee);

/// <summary>What an auction trades. Every list of prices or volumes follows the order of its products, energy first.</summary>
public sealed record Delivery(
    DateOnly Day, string TimeZone, int SlotMinutes, int Slots, string Currency, ProductInfo[] Products);

/// <summary>The operator's view of an auction.</summary>
/// <param name="Version">Grows with every change. Pass it as 'after' to wait for the next.</param>
/// <param name="Status">Where the auction stands.</param>
/// <param name="Reason">Why it was cancelled.</param>
/// <param name="Deadline">When registration or the open round closes at the latest.</param>
/// <param name="Delivery">The day and its products.</param>
/// <param name="Rounds">Every round announced so far.</param>
/// <param name="Members">Who has registered, and who has answered the latest round.</param>
/// <param name="Settlement">How its day is billed.</param>
public sealed record AuctionProgress(
    long Version,
    Phase Status,
    string? Reason,
    DateTimeOffset? Deadline,
    Delivery Delivery,
    RoundProgress[] Rounds,
    Attendance[] Members,
    SettlementRule Settlement = SettlementRule.Tariff);

/// <summary>A round. Its imbalance is known once it has closed.</summary>
public sealed record RoundProgress(
    int Round, double[] TrialPrices, int Answers, double[]? ExcessDemand, double? ImbalanceIndex);

/// <summary>Whether a member has registered, and has answered the latest round, and whether it has only a meter.</summary>
public sealed record Attendance(Guid Member, string Name, bool Registered, bool Answered, bool MeterOnly = false);

/// <summary>Whether an auction met its tolerance, ran out of rounds, or found no awards that fit its network.</summary>
public enum Ending
{
    Converged,
    RoundLimit,
    Overloaded,
}

/// <summary>What a settled auction decided. The fields mean the same as those of clockx clear.</summary>
/// <param name="Status">Why the rounds ended.</param>
/// <param name="BestRound">The round, from 1, that set the clearing prices.</param>
/// <param name="Prices">The clearing price of each product.</param>
/// <param name="ImbalanceIndex">That of the awarded packages.</param>
/// <param name="External">The trade with the grid. The payments add up to its cost.</param>
/// <param name="WelfareLossBound">No allocation beats this one by more. Null if a member was silent or inconsistent.</param>
/// <param name="Inconsistent">The names of those whose answers contradict each other.</param>
/// <param name="Warnings">What the operator should look at before it issues the bills.</param>
/// <param name="Members">One award for each member that registered.</param>
/// <param name="Hedge">The award of the operator's hedge. It counts in the trade with the grid, and is never billed.</param>
/// <param name="Network">What the awards do to the market's network, if it has one.</param>
public sealed record AuctionResult(
    Ending Status,
    int BestRound,
    double[] Prices,
    double ImbalanceIndex,
    ExternalTrade External,
    double? WelfareLossBound,
    string[] Inconsistent,
    string[] Warnings,
    AwardInfo[] Members,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] AwardInfo? Hedge = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] NetworkOutcome? Network = null);

/// <summary>What the operator trades with the grid, and pays for it.</summary>
public sealed record ExternalTrade(double[] Package, double Cost);

/// <summary>What one member gets, and what it pays under the settlement tariff, unrounded.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Name">The member's name.</param>
/// <param name="Package">The volume of each product; buying is positive.</param>
/// <param name="Shares">The member's own offers that make up the package.</param>
/// <param name="Payment">The package at the clearing prices, plus fee and import charge, less credit.</param>
/// <param name="Fee">Its share of the deficit and of all credits.</param>
/// <param name="Credit">What makes up for getting another package than its favourite.</param>
/// <param name="ImportCharge">What it pays in place of the local fee, for units from the grid.</param>
/// <param name="LocalFee">What it owes the network. It is no part of the payment.</param>
/// <param name="Network">On a network, its meter's flow and the prices at its place.</param>
public sealed record AwardInfo(
    Guid Member,
    string Name,
    double[] Package,
    OfferShare[] Shares,
    double Payment,
    double Fee,
    double Credit,
    double ImportCharge,
    double LocalFee,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PlaceAward? Network = null);

/// <summary>The weight in an award of the answer to a round, or with round 0 of the plan alone.</summary>
public sealed record OfferShare(int Round, double Weight);
