namespace ClockExchange.Prosumers.Homes;

/// <summary>A device that carries one state from slot to slot.</summary>
public abstract record StatefulDevice(string Name) : HomeDevice(Name)
{
    /// <summary>How its owner names and counts its state.</summary>
    public abstract StateScale Scale { get; }

    /// <summary>Its place in the queue when the connection is too narrow for all.</summary>
    public abstract Urgency Urgency { get; }

    /// <summary>Whether, with no community, it takes the home's surplus and covers its shortage in place of a plan.</summary>
    public virtual bool ServesItsHome => false;

    public sealed override bool NeedsPlan => !ServesItsHome;

    /// <summary>The first state as its owner's file states it, even where a day starts from another; null if it states none.</summary>
    public double? StatedInitial { get; init; }

    /// <summary>Whether a state that is some days old is still the best guess of the present one.</summary>
    public virtual bool KeepsStateForDays => true;

    /// <summary>The kWh that it can keep for the home's later use.</summary>
    public virtual double Reserve => 0;

    /// <summary>Its dynamics, with the limits that its owner asked for, whether they can be kept or not.</summary>
    public abstract StoreTerms Terms(int slots, double slotHours);

    /// <summary>Says what it cannot keep, given how far its state must stay below its least, and above its most, by slot.</summary>
    public abstract IEnumerable<string> Explain(double[] shortfalls, double[] excesses);

    internal sealed override void Join(InstallationParts parts) => parts.Stateful.Add(this);

    internal sealed override DeviceSchedule ScheduleIn(DispatchReader dispatch) => dispatch.NextStore(this);
}

/// <summary>How an owner reads a device's state.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="FallsWithUse">Whether drawing power lowers it. The planner's state always rises, and is then its negative.</param>
public sealed record StateScale(string Name, string Unit, bool FallsWithUse = false)
{
    /// <summary>Turns the planner's state into the owner's, or back.</summary>
    public double Convert(double state) => FallsWithUse ? 0 - state : state;
}

/// <summary>What a device needs power for, most urgent first.</summary>
public enum Urgency
{
    Comfort,
    Travel,
    Storage,
}
