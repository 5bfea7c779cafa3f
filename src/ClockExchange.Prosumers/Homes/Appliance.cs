namespace ClockExchange.Prosumers.Homes;

/// <summary>A machine whose runs have no break. With a window across midnight, a day holds parts of two runs.</summary>
/// <param name="Name">Its name in schedules and warnings.</param>
/// <param name="Runs">Its runs, in order.</param>
public sealed record Appliance(string Name, ImmutableArray<ApplianceRun> Runs) : HomeDevice(Name)
{
    /// <summary>An appliance that runs once.</summary>
    public Appliance(string name, double[] cycle, int firstStart, int lastStart)
        : this(name, [new(cycle, firstStart, lastStart)])
    {
    }

    public override bool NeedsPlan => true;

    public override double PowerAtNight(double slotHours) => Runs.SelectMany(run => run.Cycle).DefaultIfEmpty().Max() / slotHours;

    internal override void Join(InstallationParts parts) => parts.Runs.AddRange(Runs);

    /// <summary>What it carries into the next day is the number of slots that it has done of a run that may go on then.</summary>
    internal override DeviceSchedule ScheduleIn(DispatchReader dispatch)
    {
        var flows = new double[dispatch.Slots];
        double? done = null;
        foreach (var run in Runs)
        {
            var start = dispatch.NextStart();
            run.AddTo(flows, start);
            done = run.MayPass(flows.Length) ? Math.Clamp(flows.Length - start, 0, run.Cycle.Length) : null;
        }

        return new(this, flows) { Carried = done };
    }
}

/// <summary>One run of an appliance. What falls after the last slot is left to the next day.</summary>
/// <param name="Cycle">The energy of each of its slots.</param>
/// <param name="FirstStart">The first slot in which it may start, from 0.</param>
/// <param name="LastStart">The last such slot.</param>
public sealed record ApplianceRun(double[] Cycle, int FirstStart, int LastStart)
{
    public int Starts => LastStart - FirstStart + 1;

    /// <summary>For each start, what the part that is left to the next day will cost; null if that is not counted.</summary>
    internal double[]? CostsAhead { get; init; }

    public double EnergyAt(int slot, int start) => slot >= start && slot < start + Cycle.Length ? Cycle[slot - start] : 0;

    /// <summary>Whether it may end after so many slots.</summary>
    public bool MayPass(int slots) => LastStart + Cycle.Length > slots;

    /// <summary>A bound on its energy in a slot, whenever it starts.</summary>
    internal double MostAt(int slot) => slot >= FirstStart && slot < LastStart + Cycle.Length ? Cycle.Max() : 0;

    internal double CostAhead(int start) => CostsAhead?[start - FirstStart] ?? 0;

    /// <summary>The part of the cycle that falls within so many slots.</summary>
    internal ReadOnlySpan<double> Within(int slots, int start) => Cycle.AsSpan(0, Math.Clamp(slots - start, 0, Cycle.Length));

    internal void AddTo(double[] flows, int start)
    {
        var cycle = Within(flows.Length, start);
        for (var k = 0; k < cycle.Length; k++)
        {
            flows[start + k] += cycle[k];
        }
    }

    internal ApplianceRun StartingAt(int start) => new(Cycle, start, start);
}
