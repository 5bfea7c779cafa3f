namespace ClockExchange.Protocol;

/// <summary>What a list of members does, or in a preview would do.</summary>
/// <param name="Stored">False in a preview.</param>
/// <param name="Members">The members in the file.</param>
/// <param name="Warnings">What was left out, or looks wrong.</param>
public sealed record MemberFileReport(bool Stored, ListedMember[] Members, string[] Warnings);

/// <summary>One member of a list.</summary>
/// <param name="Line">Its first line in the file.</param>
/// <param name="Effect">Whether it is new, or known by its name.</param>
/// <param name="Member">The member afterwards. In a preview, the id of a new one is not final.</param>
/// <param name="Invitation">For a member that has been added.</param>
public sealed record ListedMember(int Line, UploadEffect Effect, MemberInfo Member, Invitation? Invitation = null);

/// <summary>What an upload does to what is stored.</summary>
public enum UploadEffect
{
    Unchanged,
    Added,
    Changed,
}

/// <summary>A code that gets a member its token, once. Its link is the exchange's address with #invitation=CODE.</summary>
public sealed record Invitation(string Code, DateTimeOffset ExpiresAt);

/// <summary>The code of an invitation.</summary>
public sealed record InvitationCode(string Code);

/// <summary>What a file of readings does, or in a preview would do.</summary>
/// <param name="Stored">False in a preview.</param>
/// <param name="Meters">Who gets which kWh: one entry for each member, metering point and direction.</param>
/// <param name="AddedDays">The days that had no readings, counted for each member.</param>
/// <param name="ChangedDays">Those whose readings change.</param>
/// <param name="UnchangedDays">Those that are stored already.</param>
/// <param name="Warnings">What was left out, or looks wrong.</param>
public sealed record MeterFileReport(
    bool Stored, MeterInFile[] Meters, int AddedDays, int ChangedDays, int UnchangedDays, string[] Warnings);

/// <summary>The readings that one member gets of one metering point, in one direction.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Name">The member's name.</param>
/// <param name="Meter">The metering point id or the column, as the file has it.</param>
/// <param name="IsExport">Whether the kWh went out.</param>
/// <param name="First">The first day.</param>
/// <param name="Last">The last day.</param>
/// <param name="Energy">The kWh of all days.</param>
/// <param name="Days">The kWh of each day from the first; null where it has none.</param>
/// <param name="MissingReadings">The slots of those days without a reading.</param>
/// <param name="UnmeasuredReadings">The slots whose reading is a substitute, or provisional.</param>
/// <param name="Allocated">The shared kWh as the grid operator gives them, which are billed.</param>
/// <param name="ByKey">Beside an allocation: the shared kWh that our key gives for the readings in this file.</param>
public sealed record MeterInFile(
    Guid Member,
    string Name,
    string? Meter,
    bool IsExport,
    DateOnly First,
    DateOnly Last,
    double Energy,
    double?[] Days,
    int MissingReadings,
    int UnmeasuredReadings,
    double? Allocated,
    double? ByKey);
