namespace ClockExchange.Server.Readings;

/// <summary>The reasons why a reading cannot be true.</summary>
internal static class ReadingChecks
{
    /// <summary>In kWh: a meter rounds to this, so a reading at the limit may show a little more.</summary>
    public const double Resolution = 1e-3;

    /// <summary>The cause, if the day is not over by the market's clock.</summary>
    public static string? NotEnded(DateOnly day, DateOnly today) =>
        day < today ? null : Invariant($"The day {day:O} has not ended, so its meters cannot have been read.");

    /// <summary>The cause, if a slot holds more than the power limit lets through. NaN is no reading.</summary>
    public static string? PastLimit(string member, DateOnly day, double[] energy, int slotMinutes, double? powerLimit)
    {
        if (powerLimit is not { } power)
        {
            return null;
        }

        var most = power * slotMinutes / 60;
        var slot = Array.FindIndex(energy, value => Math.Abs(value) > most + Resolution);
        return slot < 0
            ? null
            : Invariant($"{member} has {Math.Abs(energy[slot]):0.###} kWh in slot {slot + 1} of {day:O}, but the power limit of ")
                + Invariant($"{power} kW allows {most:0.###}.");
    }
}
