namespace ClockExchange.Prosumers.Homes;

/// <summary>Lowers the stores' demands until they fit through the connection together.</summary>
internal static class Rationing
{
    /// <summary>Serves appliances first, and then the stores by urgency, each from the power that those before it leave.</summary>
    public static StoreTerms[] Soften(Installation installation, StoreTerms[] wanted)
    {
        var free = Array.ConvertAll(installation.Connection, range => new MeterTerms(0, 0, 0, range));
        var starts = StartSearch.Improve(installation, free, [], installation.FirstStarts);
        var net = installation.Around(free, [], starts).Net;
        var most = Array.ConvertAll(installation.Connection, range => range.High);
        var intake = Array.ConvertAll(installation.Inverter ?? [], slot => slot.Flows.High);
        var clipped = Array.ConvertAll(installation.Inverter ?? [], slot => slot.Curtailed.Low);
        var rationed = new StoreTerms[wanted.Length];
        foreach (var (s, _) in installation.Parts.Stateful.Index().OrderBy(each => each.Item.Urgency))
        {
            var store = wanted[s];
            var isBehindInverter = store.IsBehindInverter && installation.Inverter is not null;
            double Room(int h)
            {
                var room = (store.GridCharge ? most[h] : Math.Min(0, most[h])) - net[h];
                return isBehindInverter ? Math.Min(Math.Max(0, room) + clipped[h], intake[h]) : room;
            }

            var capped = (store with { Slots = [.. store.Slots.Select((slot, h) => slot.TakingAtMost(Room(h)))] }).Soften();
            var flows = new Store(capped with { GridCharge = true, GridDischarge = true }).LaziestFlows();
            for (var h = 0; h < flows.Length; h++)
            {
                var rescued = isBehindInverter ? Math.Clamp(flows[h], 0, clipped[h]) : 0;
                net[h] += flows[h] - rescued;
                most[h] = store.MeterRange(new(0, most[h]), flows[h]).High;
                if (isBehindInverter)
                {
                    clipped[h] -= rescued;
                    intake[h] -= flows[h];
                }
            }

            rationed[s] = capped with { Slots = [.. capped.Slots.Select((slot, h) => slot with { Flows = store.Slots[h].Flows })] };
        }

        return rationed;
    }
}
