namespace ClockExchange.Protocol;

/// <summary>A language of the statements: English or German.</summary>
public enum Language
{
    En,
    De,
}

/// <summary>A month's statements: a preview until they are issued, and from then on always the same.</summary>
/// <param name="Month">Such as 2026-06.</param>
/// <param name="Currency">The currency of all amounts.</param>
/// <param name="IssuedAt">Null in a preview.</param>
/// <param name="Members">One for each member of that month, and for each former one that has a correction.</param>
/// <param name="DaysBilledByAuction">Days that are left out, since an auction under tariff has billed them.</param>
/// <param name="UnconfirmedDays">Days whose awards of other kinds than energy are left out until they are confirmed.</param>
public sealed record MonthStatements(
    string Month,
    string Currency,
    DateTimeOffset? IssuedAt,
    MonthlyStatement[] Members,
    DateOnly[] DaysBilledByAuction,
    DateOnly[] UnconfirmedDays);

/// <summary>A month from a market's first reading or auction on, and when its statements were issued.</summary>
public sealed record MonthInfo(string Month, DateTimeOffset? IssuedAt);

/// <summary>What one member owes the community for a month, or below 0 is credited. All amounts include VAT.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Name">The member's name.</param>
/// <param name="Month">Such as 2026-06.</param>
/// <param name="Number">From 1 in each market, without gaps. Null in a preview.</param>
/// <param name="IssuedAt">Null in a preview.</param>
/// <param name="Currency">The currency of all amounts.</param>
/// <param name="Heading">Who issues it, and to whom.</param>
/// <param name="Lines">The month's own kWh and amounts, with the guarantee applied to the month.</param>
/// <param name="Metering">What the meters showed.</param>
/// <param name="VatRate">The rate of VAT, such as 0.2.</param>
/// <param name="MonthVat">The VAT that the month's own lines include.</param>
/// <param name="Corrections">What later readings have changed in earlier months.</param>
public sealed record MonthlyStatement(
    Guid Member,
    string Name,
    string Month,
    long? Number,
    DateTimeOffset? IssuedAt,
    string Currency,
    StatementHeading Heading,
    SharingLines Lines,
    MeterTotals Metering,
    double VatRate,
    decimal MonthVat,
    MonthCorrection[] Corrections)
{
    /// <summary>The kWh that it took from other members in this month.</summary>
    public double SharedBought => Lines.SharedBought;

    /// <summary>The kWh that it gave to them.</summary>
    public double SharedSold => Lines.SharedSold;

    /// <summary>What it owes the community, corrections included.</summary>
    public decimal Due => Lines.Due + Corrections.Sum(correction => correction.Due);

    /// <summary>The VAT in what is due.</summary>
    public decimal Vat => MonthVat + Corrections.Sum(correction => correction.Vat);

    /// <summary>How much less it pays than its supplier would charge for the same readings, corrections included.</summary>
    public decimal Saving => Lines.Saving + Corrections.Sum(correction => correction.Saving);
}

/// <summary>The parties of a statement.</summary>
/// <param name="Community">The market's name.</param>
/// <param name="Issuer">The market's setting of that name.</param>
/// <param name="TimeZone">The market's time zone.</param>
/// <param name="Address">The member's address.</param>
/// <param name="Meters">The member's metering point ids.</param>
/// <param name="From">The first day of the month on which it was a member; null if there was none.</param>
/// <param name="Until">The last such day.</param>
public sealed record StatementHeading(
    string Community, string? Issuer, string TimeZone, string? Address, string[] Meters, DateOnly? From, DateOnly? Until);

/// <summary>What a member's meters showed in a period.</summary>
/// <param name="Imported">The kWh that came in, estimates included.</param>
/// <param name="Exported">The kWh that went out.</param>
/// <param name="MissingReadings">The slots without a reading.</param>
/// <param name="UnmeasuredReadings">The slots whose reading is the grid operator's substitute, or provisional.</param>
/// <param name="ByKey">Where the grid operator's own allocation is billed: what our key gives instead.</param>
public sealed record MeterTotals(double Imported, double Exported, int MissingReadings, int UnmeasuredReadings, SharedEnergy? ByKey);

/// <summary>The kWh taken from other members, and given to them.</summary>
public sealed record SharedEnergy(double Bought, double Sold);

/// <summary>By how much an earlier month has changed since it was last billed.</summary>
public sealed record MonthCorrection(
    string Month, double SharedBought, double SharedSold, decimal Due, decimal Vat, decimal Saving);
