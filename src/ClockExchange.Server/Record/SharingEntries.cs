using ClockExchange.Billing;

namespace ClockExchange.Server.Record;

/// <summary>The terms that an auction has only under firm and posted.</summary>
/// <param name="Settlement">Which of the two.</param>
/// <param name="FixedPrices">Under posted, the price of each slot, if the market fixes one.</param>
/// <param name="MeterOnly">The members for whom the exchange bids, unless they register themselves.</param>
/// <param name="Hedge">The operator's hedge, if there was enough history.</param>
/// <param name="LeastSeconds">How long registration stays open even if nobody is awaited.</param>
public sealed record SharingPlan(
    SettlementRule Settlement, double[]? FixedPrices, MeterOnlyMember[] MeterOnly, HedgeRange? Hedge, double LeastSeconds);

/// <summary>A member that is not waited for, and its forecast net kWh in each slot. With none it bids nothing.</summary>
public sealed record MeterOnlyMember(Guid Member, double[]? Forecast);

/// <summary>What the hedge asks for of each product at the highest price, and at the lowest.</summary>
public sealed record HedgeRange(double[] Least, double[] Most);

/// <summary>The day is shared anew under firm or posted. It lists only the readings and the bills that have changed.</summary>
public sealed record Shared(DateTimeOffset At, MemberReadings[] Readings, BillLines[] Bills) : Entry(At);

/// <summary>All that bills rest on for one member and day, beside its award. Each list has one entry a slot.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Name">Its name.</param>
/// <param name="Tariff">Its supplier's prices.</param>
/// <param name="Import">The kWh that were measured.</param>
/// <param name="Export">Likewise.</param>
/// <param name="Missing">The slots that lack a reading; null if none does.</param>
/// <param name="EstimatedImport">The guess at what was not measured.</param>
/// <param name="Allocation">The shared kWh as the grid operator gives them.</param>
/// <param name="IsAbsent">Whether it turned out not to be a member on this day, which voids its award.</param>
public sealed record MemberReadings(
    Guid Member,
    string Name,
    Tariff Tariff,
    double[] Import,
    double[] Export,
    bool[]? Missing = null,
    double[]? EstimatedImport = null,
    GridAllocation? Allocation = null,
    bool IsAbsent = false)
{
    public static MemberReadings Absent(Guid member, string name, Tariff tariff) =>
        new(member, name, tariff, new double[tariff.Import.Length], new double[tariff.Import.Length], IsAbsent: true);

    public int CountMissing() => Missing.AsSpan().Count(true);
}

/// <summary>What a member took from and gave to the others in each slot; null where the grid operator does not say.</summary>
public sealed record GridAllocation(double?[] Bought, double?[] Sold);

/// <summary>One member's bill for the day.</summary>
public sealed record BillLines(Guid Member, SharingLines Lines);

/// <summary>The operator confirms the awards of other kinds than energy, except those of some members.</summary>
public sealed record Confirmed(DateTimeOffset At, Guid[] Except) : Entry(At);
