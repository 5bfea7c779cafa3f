namespace ClockExchange.Server.Readings;

/// <summary>Metering point ids, which letters and portals print in groups and in either case.</summary>
internal static class MeterIds
{
    /// <summary>Stands for all of a member's meters together.</summary>
    public const string Whole = "";

    /// <summary>The form in which two ids are compared.</summary>
    public static string Key(string id) => string.Concat(id.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
