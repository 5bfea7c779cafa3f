namespace ClockExchange.Protocol;

/// <summary>The net kWh through a member's meter in each slot; null leaves a slot as it is, at first missing.</summary>
public sealed record Reading(Guid Member, double?[] Meter);

/// <summary>Readings of any of an auction's members. They are taken all together or not at all.</summary>
public sealed record MeterReadings(Reading[] Readings);

/// <summary>A bill is provisional while a reading is missing.</summary>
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
public sealed record Correction(DateTimeOffset At, decimal Amount);

/// <summary>What a member pays for one day.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Name">The member's name.</param>
/// <param name="Status">Whether every slot has a reading.</param>
/// <param name="Currency">The currency of all amounts.</param>
/// <param name="IssuedAt">From then on the lines stay as they are, and a new reading gives a correction.</param>
/// <param name="Charges">The lines of the award.</param>
/// <param name="Difference">Reading less award, at the member's tariff. A slot with no reading adds nothing.</param>
/// <param name="Corrections">One for each reading that came late.</param>
/// <param name="Total">The charges, the difference and the corrections.</param>
/// <param name="MissingReadings">How many slots have no reading.</param>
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
    int MissingReadings);
