namespace ClockExchange.Prosumers.Homes;

/// <summary>A household's devices, sorted by what the planner does with them.</summary>
internal sealed class InstallationParts
{
    public InstallationParts(HouseholdTerms terms)
    {
        Demand = new double[terms.Slots];
        Output = new double[terms.Slots];
        Curtailable = new double[terms.Slots];
        var hasInverter = double.IsFinite(terms.InverterLimit);
        Solar = hasInverter ? new double[terms.Slots] : null;
        CurtailableSolar = hasInverter ? new double[terms.Slots] : null;
        foreach (var device in terms.Devices)
        {
            device.Join(this);
        }

        Demand = SharedLists.Share(Demand);
        Output = SharedLists.Share(Output);
        Curtailable = SharedLists.Share(Curtailable);
    }

    public double[] Demand { get; }

    /// <summary>What all generators can give.</summary>
    public double[] Output { get; }

    /// <summary>The output of those that can be turned down.</summary>
    public double[] Curtailable { get; }

    /// <summary>The output behind the inverter; null if that has no limit.</summary>
    public double[]? Solar { get; }

    /// <summary>The part of <see cref="Solar"/> that can be turned down.</summary>
    public double[]? CurtailableSolar { get; }

    public List<ApplianceRun> Runs { get; } = [];

    public List<StatefulDevice> Stateful { get; } = [];

    public void Add(Generator generator)
    {
        var curtailable = generator.Curtails ? 1 : 0;
        Vectors.AddScaled(Output, 1, generator.Energy);
        Vectors.AddScaled(Curtailable, curtailable, generator.Energy);
        if (generator.IsBehindInverter && Solar is not null)
        {
            Vectors.AddScaled(Solar, 1, generator.Energy);
            Vectors.AddScaled(CurtailableSolar, curtailable, generator.Energy);
        }
    }
}
