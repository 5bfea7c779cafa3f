using System.Text.Json;
using ClockExchange.Protocol;

namespace ClockExchange.Agent;

/// <summary>What is read back from an award file. A member that is no household has no meter, devices or saving.</summary>
internal sealed record AwardedDay(
    DateOnly Day,
    DateTimeOffset Start,
    int SlotMinutes,
    int Slots,
    double[] Package,
    double? Saving = null,
    double[]? Meter = null,
    double? Peak = null,
    AwardedDevice[]? Devices = null)
{
    public DateTimeOffset End => Start.AddMinutes((double)Slots * SlotMinutes);

    /// <summary>Null if the file is missing or damaged, or is from a version that did not write when its slots are.</summary>
    public static AwardedDay? Read(string path)
    {
        try
        {
            var day = JsonSerializer.Deserialize<AwardedDay>(File.ReadAllBytes(path), Wire.Tolerant);
            return day is { IsWhole: true } ? day : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>The slot that holds a time, if this day does.</summary>
    public int? SlotAt(DateTimeOffset time) =>
        time >= Start && time < End ? (int)((time - Start).TotalMinutes / SlotMinutes) : null;

    public double Kilowatts(double energy) => energy * 60 / SlotMinutes;

    private bool IsWhole =>
        SlotMinutes is > 0 and <= 24 * 60 && Start.Year is > 1900 and < 3000 && Slots > 0 && Package.Length >= Slots
        && Fits(Meter) && (Devices ?? []).All(device => device is not null && Fits(device.Energy) && Fits(device.State?.Values));

    private bool Fits(double[]? values) => values is null || values.Length == Slots;
}

/// <summary>The kWh that a device takes in each slot, at most one kind of state, and what the next day starts from.</summary>
internal sealed record AwardedDevice(
    string Name,
    double[] Energy,
    double[]? Charge = null,
    double[]? Need = null,
    double[]? Temperature = null,
    double? Carried = null,
    double? StatedInitial = null)
{
    public (string Name, double[] Values)? State => this switch
    {
        { Charge: { } charges } => ("charge", charges),
        { Need: { } needs } => ("need", needs),
        { Temperature: { } temperatures } => ("temperature", temperatures),
        _ => null,
    };
}
