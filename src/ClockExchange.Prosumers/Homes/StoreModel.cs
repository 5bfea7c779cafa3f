using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A store as variables and constraints of an optimisation model, with its own costs.</summary>
internal static class StoreModel
{
    /// <param name="model">The model.</param>
    /// <param name="store">The store.</param>
    /// <param name="oneWay">Whether binaries forbid charging and discharging at once.</param>
    /// <returns>What it takes and gives in each slot.</returns>
    public static (Linear Charge, Linear Discharge)[] Add(Model model, StoreTerms store, bool oneWay)
    {
        var flows = new (Linear, Linear)[store.Slots.Length];
        Linear before = store.Initial;
        foreach (var (h, slot) in store.Slots.Index())
        {
            var charge = slot.Flows.High > 0 ? model.Continuous(0, slot.Flows.High) : 0;
            var discharge = slot.Flows.Low < 0 ? model.Continuous(0, -slot.Flows.Low) : 0;
            if ((oneWay && slot.IsLossy) || slot.LeastCharge > 0)
            {
                var charges = model.OnlyOne(charge, slot.Flows.High, discharge, -slot.Flows.Low);
                if (slot.LeastCharge > 0)
                {
                    model.AtMost(slot.LeastCharge * charges, charge);
                }
            }

            var state = model.Continuous(slot.States.Low, slot.States.High);
            model.Equal(state, (store.Retention * before) + (slot.Gain * charge) - (slot.Loss * discharge) - slot.Drain);
            model.Gain((store.Discomfort * (state - store.Ideal)) - (store.Wear * discharge));
            flows[h] = (charge, discharge);
            before = state;
        }

        if (store.EndWorth is { } worth)
        {
            AddEndWorth(model, worth, before);
        }

        return flows;
    }

    private static void AddEndWorth(Model model, EndWorth worth, Linear state)
    {
        var corners = worth.Corners;
        model.Gain(corners[0].Worth);
        if (corners.Length > 1)
        {
            Linear[] parts = [.. corners.Zip(corners.Skip(1), (from, to) => model.Continuous(0, to.State - from.State))];
            model.Equal(state, corners[0].State + Linear.Sum(parts));
            model.Gain(Linear.Sum(parts.Select((part, k) => worth.SlopeAfter(k) * part)));
        }
    }
}
