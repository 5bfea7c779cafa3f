using ClockExchange.Scenarios.Keys;

namespace ClockExchange.Scenarios.Homes;

/// <summary>What a device is built in.</summary>
/// <param name="Name">Its name, which no other device of the household has.</param>
/// <param name="Horizon">The slots.</param>
/// <param name="End">What comes after the last of them.</param>
/// <param name="Carried">The state that it ended the day before in, unless this is the first day.</param>
/// <param name="Note">Takes what the user should know, worded to follow the name.</param>
/// <param name="LookAhead">Takes the number of days after the traded one that bear on what it should do.</param>
internal sealed record DeviceSetting(
    string Name, Horizon Horizon, HorizonEnd End, double? Carried, Action<string> Note, Action<int> LookAhead)
{
    /// <summary>With two, the state that is held at the end is a whole day away from the night that is being valued.</summary>
    private const int DaysForAStore = 2;

    public Headroom Headroom { get; init; } = new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>
    /// The state that a store must reach, and after which slots besides the last. A <c>final</c> that is stated holds every
    /// midnight. Without one the store looks ahead, and holds its usual state only where it looks no further.
    /// </summary>
    public (double? State, ImmutableArray<int> Slots) Final(Section device, double usual)
    {
        if (device.Has("final"))
        {
            return (device.Number("final"), Horizon.LastSlotsOfDays);
        }

        LookAhead(DaysForAStore);
        return (End == HorizonEnd.Valued ? null : usual, []);
    }
}

/// <summary>The kW of the connection that an EV can count on after midnight.</summary>
/// <param name="FirstDay">As the horizon's first day has it.</param>
/// <param name="LastDay">As its last day has it.</param>
internal readonly record struct Headroom(double FirstDay, double LastDay);

/// <summary>What comes after the last slot that a household is read for.</summary>
internal enum HorizonEnd
{
    /// <summary>Nothing: the run ends, or the household leaves.</summary>
    OfRun,

    /// <summary>More days, from which the household values what it leaves to them.</summary>
    Valued,

    /// <summary>More days, but it does not look that far.</summary>
    OfSight,
}
