using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Homes;

namespace ClockExchange.Agent;

/// <summary>Decides what a household's devices start a day with: what its file has been told since, or else the last plan.</summary>
internal static class StartingStates
{
    /// <summary>The states by the devices' names. A device that is left out starts as its file says.</summary>
    /// <param name="home">The household as its file describes it now.</param>
    /// <param name="last">The latest award before the day, if there is one.</param>
    /// <param name="day">The day to start.</param>
    public static Dictionary<string, double> Of(HouseholdTerms home, AwardedDay? last, DateOnly day)
    {
        var states = new Dictionary<string, double>();
        if (last is null)
        {
            return states;
        }

        var isYesterday = last.Day.AddDays(1) == day;
        foreach (var planned in last.Devices ?? [])
        {
            var device = home.Devices.FirstOrDefault(each => each.Name == planned.Name);
            if (planned.Carried is { } state && StillHolds(planned, device, isYesterday))
            {
                states[planned.Name] = state;
            }
        }

        if (last.Peak is { } peak && last.Day.Year == day.Year && last.Day.Month == day.Month)
        {
            states[CarriedStates.Meter] = peak;
        }

        return states;
    }

    private static bool StillHolds(AwardedDevice planned, HomeDevice? device, bool isYesterday)
    {
        if (device is not StatefulDevice store)
        {
            // An appliance may first run on a day on which the file alone would not have it, so it need not be listed.
            return isYesterday && planned.State is null;
        }

        var isToldAnew = store.StatedInitial is { } initial && initial != planned.StatedInitial;
        return planned.State?.Name == store.Scale.Name && !isToldAnew && (isYesterday || store.KeepsStateForDays);
    }
}
