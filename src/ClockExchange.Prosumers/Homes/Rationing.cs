namespace ClockExchange.Prosumers.Homes;

/// <summary>Lowers the stores' demands until they fit through the connection together.</summary>
internal static class Rationing
{
    /// <summary>
    /// Serves appliances first, then heating, EVs and batteries, each from the power that those before it leave.
    /// </summary>
    public static StoreTerms[] Soften(Premises premises, StatefulDevice[] devices, StoreTerms[] wanted)
    {
        var net = premises.NetWith(Array.ConvertAll(premises.Appliances, appliance => appliance.FirstStart));
        var room = Array.ConvertAll(net, flow => premises.Connection.High - flow);
        var rationed = new StoreTerms[wanted.Length];
        foreach (var (s, _) in devices.Index().OrderBy(each => each.Item switch { HeatPump => 0, ElectricVehicle => 1, _ => 2 }))
        {
            var slots = wanted[s].Slots;
            var capped = (wanted[s] with
            {
                Slots =
                    [.. slots.Select((slot, h) => slot with { Flows = slot.Flows.Within(slot.Flows.Low, Math.Max(0, room[h])) })],
            }).Soften();
            Vectors.AddScaled(room, -1, new Store(capped).LaziestFlows());
            rationed[s] = capped with { Slots = [.. capped.Slots.Select((slot, h) => slot with { Flows = slots[h].Flows })] };
        }

        return rationed;
    }
}
