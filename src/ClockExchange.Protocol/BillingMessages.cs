using System.Text.Json.Serialization;

namespace ClockExchange.Protocol;

/// <summary>The net kWh through a member's meter in each slot; null leaves a slot as it is, at first missing.</summary>
public sealed record Reading(Guid Member, double?[] Meter);

/// <summary>Readings of any of an auction's members. They are taken all together or not at all.</summary>
public sealed record MeterReadings(Reading[] Readings);

/// <summary>A bill is provisional while a reading is missing, or an award of another kind than energy is unconfirmed.</summary>
public enum BillStatus
{
    Provisional,
    Final,
}

/// <summary>What an award costs, in whole cents.</summary>
/// <param name="Market">The package at the clearing prices.</param>
/// <param name="Fee">The share of the deficit and of all credits.</param>
/// <param name="Credit">What is taken off for getting another package than the favourite.</param>
/// <param name="ImportCharge">The charge for units from the grid.</param>
/// <param name="LocalFee">The network's charge for units from other members.</param>
public sealed record AwardCharges(decimal Market, decimal Fee, decimal Credit, decimal ImportCharge, decimal LocalFee);

/// <summary>What a reading that came after the bill was issued adds to it.</summary>
/// <param name="At">When it was booked.</param>
/// <param name="Amount">What it adds to the total.</param>
/// <param name="Due">Under firm and posted, the part of that which is due to the community.</param>
public sealed record Correction(
    DateTimeOffset At,
    decimal Amount,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] decimal? Due = null);

/// <summary>The operator's word that the awards of other kinds than energy, such as flexibility, were delivered.</summary>
/// <param name="Except">The members that did not deliver. Their awards of those kinds are void.</param>
public sealed record Confirmation(Guid[]? Except = null);

/// <summary>A member's kWh and amounts for a period under firm or posted, in whole cents. What it pays is positive.</summary>
/// <param name="SharedBought">The kWh that it took from other members.</param>
/// <param name="SharedSold">The kWh that it gave to them.</param>
/// <param name="Purchases">What the kWh that it took cost.</param>
/// <param name="Sales">What the kWh that it gave cost, so below 0 at a positive price.</param>
/// <param name="Awards">Under firm, what brings its awards from the price after delivery to the clearing price.</param>
/// <param name="Guarantee">What it gives to keep others within their tariffs, or below 0 gets.</param>
/// <param name="LocalFee">The network's charge on the kWh that it took.</param>
/// <param name="OtherKinds">Its confirmed awards of other kinds than energy.</param>
/// <param name="Supplier">What its own supplier will bill for the rest. The community does not collect it.</param>
/// <param name="AtTariff">What its supplier would bill for the same readings with no community.</param>
public sealed record SharingLines(
    double SharedBought,
    double SharedSold,
    decimal Purchases,
    decimal Sales,
    decimal Awards,
    decimal Guarantee,
    decimal LocalFee,
    decimal OtherKinds,
    decimal Supplier,
    decimal AtTariff)
{
    /// <summary>The lines of a member that took no part.</summary>
    public static SharingLines None { get; } = new(0, 0, 0.00m, 0.00m, 0.00m, 0.00m, 0.00m, 0.00m, 0.00m, 0.00m);

    /// <summary>What it owes the community.</summary>
    public decimal Due => Purchases + Sales + Awards + Guarantee + LocalFee + OtherKinds;

    /// <summary>How much less its energy costs than with no community.</summary>
    public decimal Saving => AtTariff - Supplier - (Due - OtherKinds);
}

/// <summary>What a member pays for one day.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Name">The member's name.</param>
/// <param name="Status">Whether every slot has a reading.</param>
/// <param name="Currency">The currency of all amounts.</param>
/// <param name="IssuedAt">From then on the lines stay as they are, and a new reading gives a correction.</param>
/// <param name="Charges">The lines of the award. Under firm and posted, what is due to the community.</param>
/// <param name="Difference">What the member's own supplier will bill. Under tariff, that is reading less award.</param>
/// <param name="Corrections">One for each reading that came late.</param>
/// <param name="Total">The charges, the difference and the corrections.</param>
/// <param name="MissingReadings">How many slots have no reading. Under firm and posted, their import is estimated.</param>
public sealed record MemberBill(
    Guid Member,
    string Name,
    BillStatus Status,
    string Currency,
    DateTimeOffset? IssuedAt,
    AwardCharges Charges,
    decimal Difference,
    Correction[] Corrections,
    decimal Total,
    int MissingReadings)
{
    /// <summary>The kWh that it took from other members. Like the next three, it is there only under firm and posted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SharedBought => Sharing?.SharedBought;

    /// <summary>The kWh that it gave to them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? SharedSold => Sharing?.SharedSold;

    /// <summary>What it owes the community, corrections included.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Due => Sharing?.Due;

    /// <summary>All lines as they stand after the corrections.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SharingLines? Sharing { get; init; }

    /// <summary>The kWh of import that were estimated for the slots with no reading.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? EstimatedImport { get; init; }

    /// <summary>What its awards of other kinds than energy will add, once the operator confirms them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public decimal? Unconfirmed { get; init; }

    /// <summary>What looks wrong about this bill.</summary>
    public string[] Warnings { get; init; } = [];
}
