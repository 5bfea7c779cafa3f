namespace ClockExchange.Server.Storage;

/// <summary>A metering point of a member. It can pass to another, but no two have it on the same day.</summary>
public sealed class MeterRow
{
    public Guid Market { get; init; }

    /// <summary>The id in the form in which ids are compared.</summary>
    public required string Key { get; init; }

    /// <summary>The id as the operator gave it.</summary>
    public required string Name { get; init; }

    public Guid Member { get; init; }

    /// <summary>The first day with a reading of it. Before that day, none is missed.</summary>
    public DateOnly? FirstDay { get; set; }
}

/// <summary>A member that was removed. Its readings still count in the others' bills.</summary>
public sealed class FormerMemberRow
{
    public Guid Id { get; init; }

    public Guid Market { get; init; }

    /// <summary>Its last <see cref="MemberInfo"/> as JSON.</summary>
    public required string Member { get; init; }
}

/// <summary>All readings of one member on one local day.</summary>
public sealed class ReadingRow
{
    public Guid Market { get; init; }

    public DateOnly Day { get; init; }

    public Guid Member { get; init; }

    /// <summary>In the binary form of <see cref="Readings.StoredReadings"/>.</summary>
    public required byte[] Content { get; init; }
}

/// <summary>What a day adds up to for each member. It only saves work, and may be deleted at any time.</summary>
public sealed class DayTotalsRow
{
    public Guid Market { get; init; }

    public DateOnly Day { get; init; }

    /// <summary>The hash with which the record of the day's auction ended, or empty if there was none.</summary>
    public required string AuctionHash { get; init; }

    /// <summary>Whether it rests on estimates, and so on the readings of earlier days.</summary>
    public bool HasEstimates { get; init; }

    public required byte[] Content { get; init; }
}

/// <summary>A month whose statements have been issued.</summary>
public sealed class MonthRow
{
    public Guid Market { get; init; }

    /// <summary>Its first day.</summary>
    public DateOnly Month { get; init; }

    /// <summary>The settings and members at that moment, as JSON. Later changes to them leave the month alone.</summary>
    public required string Terms { get; init; }

    /// <summary>What the statements have in common, as JSON.</summary>
    public required string Summary { get; init; }

    /// <summary>Whether it may come to other amounts now than have been billed. Corrections are sought only in such months.</summary>
    public bool IsRevised { get; init; }

    /// <summary>False if it lacked no reading when it was issued, and has not been revised since.</summary>
    public bool MayHaveGaps { get; init; }
}

/// <summary>One member's issued statement. It is never deleted, and changes only to make its member anonymous.</summary>
public sealed class StatementRow
{
    public Guid Market { get; init; }

    public DateOnly Month { get; init; }

    public Guid Member { get; init; }

    /// <summary>From 1 in each market, without gaps.</summary>
    public long Number { get; init; }

    /// <summary>The statement as JSON.</summary>
    public required string Content { get; init; }
}

/// <summary>An invitation that has not been used. A member has at most one.</summary>
public sealed class InvitationRow
{
    public Guid Member { get; init; }

    public Guid Market { get; init; }

    public required string Hash { get; init; }

    public long ExpiresAt { get; init; }
}
