namespace ClockExchange.Protocol;

/// <summary>What a year, a month or a day came to, for one member or for all. It counts only days that have ended.</summary>
/// <param name="Period">Such as 2026, 2026-06 or 2026-06-21.</param>
/// <param name="Currency">The currency of all amounts.</param>
/// <param name="Total">The whole period. That of a year is the sum of its months.</param>
/// <param name="Parts">A year's months, or a month's days. Each has the guarantee by itself, so days may not add up.</param>
/// <param name="Slots">A day's slots.</param>
/// <param name="Members">For the operator, each member's total.</param>
/// <param name="DaysBilledByAuction">How many days are left out, since an auction under tariff has billed them.</param>
public sealed record Overview(
    string Period,
    string Currency,
    Figures Total,
    PartFigures[] Parts,
    SlotFigures[] Slots,
    MemberFigures[] Members,
    int DaysBilledByAuction);

/// <summary>Money and kWh of a period.</summary>
/// <param name="Saving">How much less was paid than the suppliers would charge for the same readings.</param>
/// <param name="Due">What is owed to the community.</param>
/// <param name="SharedBought">The kWh from neighbours.</param>
/// <param name="SharedSold">The kWh to neighbours.</param>
/// <param name="FromGrid">The kWh from the supplier.</param>
/// <param name="ToGrid">The kWh to the supplier.</param>
/// <param name="MissingReadings">The slots without a reading, counted for each member.</param>
public sealed record Figures(
    decimal Saving, decimal Due, double SharedBought, double SharedSold, double FromGrid, double ToGrid, long MissingReadings);

/// <summary>The figures of one month or day.</summary>
public sealed record PartFigures(string Period, Figures Figures);

/// <summary>The figures of one member.</summary>
public sealed record MemberFigures(Guid Member, string Name, Figures Figures);

/// <summary>The kWh of one slot as far as they were measured, and what a shared one cost, without the local fee.</summary>
public sealed record SlotFigures(
    DateTimeOffset Start, double SharedBought, double SharedSold, double FromGrid, double ToGrid, double Price);

/// <summary>Which readings a month has. Each member has one state for each of its days, from the first.</summary>
public sealed record ReadingCalendar(string Month, CalendarRow[] Members);

/// <summary>One member's readings in a month.</summary>
public sealed record CalendarRow(Guid Member, string Name, ReadingState[] Days);

/// <summary>
/// A day's readings: none is expected, as before joining or until the day has ended; all are missing; some are; none is, but the
/// grid operator calls some a substitute or provisional; or all are measured.
/// </summary>
public enum ReadingState
{
    NotExpected,
    Missing,
    Partial,
    Unmeasured,
    Complete,
}

/// <summary>Something that the operator should do.</summary>
/// <param name="Kind">What.</param>
/// <param name="Month">The month that it concerns.</param>
/// <param name="Day">The day that it concerns.</param>
/// <param name="Auction">The auction that it concerns.</param>
/// <param name="Members">How many members it concerns.</param>
public sealed record ToDo(ToDoKind Kind, string? Month = null, DateOnly? Day = null, Guid? Auction = null, int? Members = null);

/// <summary>The kinds of thing to do, in the order in which they are listed.</summary>
public enum ToDoKind
{
    ChooseSettlement,
    AddMembers,
    CheckPriceFeed,
    AuctionedOnStandingPrices,
    CheckSunFeed,
    AddReadings,
    ConfirmAwards,
    IssueStatements,
    InviteMembers,
}
