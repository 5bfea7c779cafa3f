using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The state in which each device of each household ended the day before, as its owner counts it.</summary>
public sealed class CarriedStates : Dictionary<(string Member, string Device), double>
{
    /// <summary>Stands for the meter, whose state is its peak in kW. No device has an empty name.</summary>
    public const string Meter = "";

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

        if (day.Peak is { } peak)
        {
            this[(member, Meter)] = peak;
        }
    }

    /// <summary>A device's state, or null if it has none.</summary>
    public double? Of(string member, string device) => TryGetValue((member, device), out var state) ? state : null;
}
