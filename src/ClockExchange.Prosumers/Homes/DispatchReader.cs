namespace ClockExchange.Prosumers.Homes;

/// <summary>Hands each device its part of a day.</summary>
internal sealed class DispatchReader(Curtailment curtailment)
{
    private readonly Queue<(double[] Flows, double[] States)> stores = [];
    private readonly Queue<int> starts = [];

    public DispatchReader(Installation installation, Dispatch dispatch)
        : this(new(installation, h => installation.BehindInverter(dispatch.Flows, h), dispatch.Curtailed(installation)))
    {
        stores = new(dispatch.Flows.Select((flows, s) => (flows, installation.Stores[s].States(flows))));
        starts = new(dispatch.Starts);
    }

    public int Slots => curtailment.Slots;

    public int NextStart() => starts.Dequeue();

    public DeviceSchedule NextStore(StatefulDevice device)
    {
        var (flows, states) = stores.Dequeue();
        return new(device, flows, states);
    }

    public double[] Output(Generator generator) => curtailment.Output(generator);
}
