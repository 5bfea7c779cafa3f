namespace ClockExchange.Prosumers.Homes;

/// <summary>Something behind a household's meter. Lists have one value a slot, energy is in kWh and power in kW.</summary>
public abstract record HomeDevice(string Name)
{
    /// <summary>Whether it runs to a plan even with no community.</summary>
    public virtual bool NeedsPlan => false;

    /// <summary>The kW that it may need after midnight, and that a car therefore cannot count on.</summary>
    public abstract double PowerAtNight(double slotHours);

    /// <summary>Adds what the planner must know of it.</summary>
    internal abstract void Join(InstallationParts parts);

    /// <summary>Takes its own part out of a dispatch. Devices do so in the order in which they joined.</summary>
    internal abstract DeviceSchedule ScheduleIn(DispatchReader dispatch);
}

/// <summary>Demand that is always served.</summary>
public sealed record Load(string Name, double[] Energy) : HomeDevice(Name)
{
    /// <summary>Its peak in the first third of the day.</summary>
    public override double PowerAtNight(double slotHours) =>
        Energy.Take((Energy.Length + 2) / 3).DefaultIfEmpty().Max() / slotHours;

    internal override void Join(InstallationParts parts) => Vectors.AddScaled(parts.Demand, 1, Energy);

    internal override DeviceSchedule ScheduleIn(DispatchReader dispatch) => new(this, Energy);
}

/// <summary>Solar or wind.</summary>
public sealed record Generator(string Name, double[] Energy) : HomeDevice(Name)
{
    /// <summary>Whether it can be turned down, which costs nothing.</summary>
    public bool Curtails { get; init; } = true;

    /// <summary>Whether it counts towards <see cref="HouseholdTerms.InverterLimit"/>.</summary>
    public bool IsBehindInverter { get; init; } = true;

    public override double PowerAtNight(double slotHours) => 0;

    internal override void Join(InstallationParts parts) => parts.Add(this);

    internal override DeviceSchedule ScheduleIn(DispatchReader dispatch) => new(this, dispatch.Output(this));
}
