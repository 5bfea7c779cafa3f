using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The state in which each device of each household ended the day before, as its owner counts it.</summary>
public sealed class CarriedStates : Dictionary<(string Member, string Device), double>
{
    /// <summary>Notes where a day, planned or real, leaves a household.</summary>
    public void Keep(string member, HouseholdPlan day)
    {
        foreach (var schedule in day.Devices)
        {
            if (schedule.Carried is { } end)
            {
                this[(member, schedule.Device.Name)] = end;
            }
        }
    }
}
