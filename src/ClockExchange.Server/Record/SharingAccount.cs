namespace ClockExchange.Server.Record;

/// <summary>What a record under firm or posted holds about one member's readings and bill.</summary>
public sealed class SharingAccount(MemberReadings readings)
{
    public MemberReadings Readings { get; set; } = readings;

    /// <summary>The bill as it stands, corrections included.</summary>
    public SharingLines Lines { get; private set; } = SharingLines.None;

    /// <summary>The bill as it was issued, or as it would be now.</summary>
    public SharingLines Issued { get; private set; } = SharingLines.None;

    public List<Correction> Corrections { get; } = [];

    public void Book(SharingLines lines, DateTimeOffset at, bool late)
    {
        var due = lines.Due - Lines.Due;
        var supplier = lines.Supplier - Lines.Supplier;
        if (!late)
        {
            Issued = lines;
        }
        else if (due != 0 || supplier != 0)
        {
            Corrections.Add(new(at, due + supplier, due));
        }

        Lines = lines;
    }
}
