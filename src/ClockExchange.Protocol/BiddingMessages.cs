using System.Text.Json.Serialization;
using ClockExchange.Billing;

namespace ClockExchange.Protocol;

/// <summary>What a member needs to prepare for an auction.</summary>
/// <param name="Name">The member's name.</param>
/// <param name="Delivery">The day and its products.</param>
/// <param name="Tariff">The prices of its own supplier, one a slot.</param>
/// <param name="MaxRounds">The most package queries that it is asked.</param>
/// <param name="PowerLimit">The most kW that it may buy or sell, whatever limits it registers.</param>
/// <param name="Settlement">How the day is billed.</param>
/// <param name="OnNetwork">Whether the auction keeps the limits of a network.</param>
public sealed record Terms(
    string Name,
    Delivery Delivery,
    Tariff Tariff,
    int MaxRounds,
    double? PowerLimit,
    SettlementRule Settlement = SettlementRule.Tariff,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool OnNetwork = false);

/// <summary>All that a member tells the market beside its answers. Buying is positive.</summary>
/// <param name="Least">The least volume of each product; negative where it can sell.</param>
/// <param name="Most">The greatest volume of each product.</param>
/// <param name="AcceptsMixes">Whether it can run any weighted mean of its answers and its plan alone.</param>
/// <param name="PlanAlone">What it would trade with its own supplier if there were no market.</param>
/// <param name="CaresOnlyForCost">Whether its answers and its plan alone serve it equally well. It then waives credit.</param>
/// <param name="AnswersSteps">Whether it answers a query's steps, where there are any, in place of the trial prices.</param>
/// <param name="PlanAloneGap">The most money by which another plan alone may be better; 0 if this one is proven best.</param>
/// <param name="StatesMeter">Whether, on a network, it takes the network's prices apart and answers with its meter's flow.</param>
public sealed record Registration(
    double[] Least,
    double[] Most,
    bool AcceptsMixes = false,
    double[]? PlanAlone = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool CaresOnlyForCost = false,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool AnswersSteps = false,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double PlanAloneGap = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool StatesMeter = false);

/// <summary>Prices that step up at a target volume, one step for each product. No trade costs nothing.</summary>
/// <param name="Target">The volume at which the price steps.</param>
/// <param name="Below">The price of each unit below it.</param>
/// <param name="Above">The price of each unit above it.</param>
public sealed record PriceSteps(double[] Target, double[] Below, double[] Above);

/// <summary>The latest question to a member.</summary>
/// <param name="Status">Where the auction stands.</param>
/// <param name="Round">The latest round, from 1; 0 during registration.</param>
/// <param name="Deadline">When registration or the round closes at the latest.</param>
/// <param name="TrialPrices">The prices to answer at. They are for this member and round only: nobody pays them.</param>
/// <param name="Registered">Whether the member takes part.</param>
/// <param name="Answered">Whether its answer to this round is on record.</param>
/// <param name="Reason">Why the auction was cancelled.</param>
/// <param name="Steps">In some rounds, for a member that answers steps: what to answer in place of the trial prices.</param>
/// <param name="NetworkPrices">
/// On a network, for a member that states its meter: the price in each slot of its meter's whole flow. For any other member that
/// price is part of the trial prices.
/// </param>
public sealed record Query(
    Phase Status,
    int Round,
    DateTimeOffset? Deadline,
    double[]? TrialPrices,
    bool Registered,
    bool Answered,
    string? Reason,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PriceSteps? Steps = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? NetworkPrices = null);

/// <summary>What a member wants at the trial prices. Any answer may become its award.</summary>
/// <param name="Package">The volume of each product.</param>
/// <param name="Gap">The most money by which another package may be better for it; 0 if this one is proven best.</param>
/// <param name="Meter">If the query has network prices: the net kWh through its meter in each slot.</param>
public sealed record Answer(
    double[] Package,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double Gap = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? Meter = null);

/// <summary>Proof that something is on disk: the number and the hash of its entry in the auction's record.</summary>
public sealed record Receipt(long Entry, string Hash);

/// <summary>One member's part in an auction.</summary>
/// <param name="Version">Grows with every change. Pass it as 'after' to wait for the next.</param>
/// <param name="Query">The latest question.</param>
/// <param name="Registration">What it registered.</param>
/// <param name="Rounds">What it was asked, and what it answered.</param>
/// <param name="ClearingPrices">The prices that are paid, once the auction is settled.</param>
/// <param name="Award">What it gets, once the auction is settled and if it registered.</param>
public sealed record Statement(
    long Version, Query Query, Registration? Registration, AnsweredRound[] Rounds, double[]? ClearingPrices, AwardInfo? Award);

/// <summary>A member's trial prices in one round, its answer if it gave one, and what that would cost at those prices.</summary>
public sealed record AnsweredRound(
    int Round,
    double[] TrialPrices,
    double[]? Package,
    double? TrialCost,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PriceSteps? Steps = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? NetworkPrices = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? Meter = null);
