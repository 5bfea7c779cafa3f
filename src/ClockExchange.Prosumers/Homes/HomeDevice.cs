namespace ClockExchange.Prosumers.Homes;

/// <summary>Something behind a household's meter. Lists have one value a slot, energy is in kWh and power in kW.</summary>
public abstract record HomeDevice(string Name);

/// <summary>Demand that is always served.</summary>
public sealed record Load(string Name, double[] Energy) : HomeDevice(Name);

/// <summary>Solar or wind, which may be curtailed at no cost.</summary>
public sealed record Generator(string Name, double[] Energy) : HomeDevice(Name);

/// <summary>A machine that runs once, without a break.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Cycle">The energy of each slot of its run.</param>
/// <param name="FirstStart">The first slot in which it may start, from 0.</param>
/// <param name="LastStart">The last such slot. A run from there ends within the day.</param>
public sealed record Appliance(string Name, double[] Cycle, int FirstStart, int LastStart) : HomeDevice(Name)
{
    public int Starts => LastStart - FirstStart + 1;

    public double EnergyAt(int slot, int start) => slot >= start && slot < start + Cycle.Length ? Cycle[slot - start] : 0;
}

/// <summary>A device that carries one state from slot to slot.</summary>
public abstract record StatefulDevice(string Name) : HomeDevice(Name)
{
    /// <summary>Whether, with no community, it takes the home's surplus and covers its shortage in place of a plan.</summary>
    public virtual bool ServesItsHome => false;

    /// <summary>Its dynamics, with the limits that its owner asked for, whether they can be kept or not.</summary>
    public abstract StoreTerms Terms(int slots, double slotHours);

    /// <summary>Says what it cannot keep, given how far below its least state it must stay in each slot.</summary>
    public abstract IEnumerable<string> Explain(double[] shortfalls);
}
