using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Decides whether a household can run every mix of its answers at prices within the ranges, at no loss.</summary>
internal sealed class Mixing
{
    private readonly HouseholdTerms terms;
    private readonly Installation installation;

    public Mixing(HouseholdTerms terms, Installation installation)
    {
        this.terms = terms;
        this.installation = installation;
        var slots = Enumerable.Range(0, terms.Slots);
        var lossy = Array.Exists(installation.Stores, store => store.IsLossy);
        var hasSwitches = Array.Exists(installation.Stores, store => store.HasSwitches);
        ShedsSurplus = !lossy || (!hasSwitches && slots.All(h => !ExportMayCost(h) && StoresFitThrough(h)));

        // A mix of importing from the supplier and selling locally would sell what the meter does not export.
        IsAcceptable = ShedsSurplus
            && !hasSwitches
            && installation.StartChoices == 1
            && slots.All(h => TradesAllLocally(h) || WantedFlows(h) is { Low: >= 0 } or { High: <= 0 });
        MayLeaveSurplus = lossy && ShedsSurplus;
    }

    public bool IsAcceptable { get; }

    /// <summary>
    /// Whether energy to spare can always be got rid of for free. A lossy store that nets a mix of charging and discharging ends
    /// fuller than the mix of its states, and must then charge less than was awarded.
    /// </summary>
    public bool ShedsSurplus { get; }

    public bool MayLeaveSurplus { get; }

    /// <summary>
    /// Whether the market's price is never worse than its supplier's in this slot, so that its answer is its whole flow.
    /// </summary>
    public bool TradesAllLocally(int slot)
    {
        var product = terms.Energy(slot);
        var tariff = terms.Tariff[slot];
        return tariff.Export <= product.PriceRange.Low && tariff.Import - product.LocalFee >= product.PriceRange.High;
    }

    /// <summary>Bounds on the flows that it ever chooses. It curtails only where that can pay, or lets a store discharge.</summary>
    public Interval WantedFlows(int slot) => installation.PossibleFlows(
        slot, curtailing: terms.OnNetwork || ExportMayCost(slot) || Array.Exists(installation.Stores, store => store.WatchesMeter));

    private bool ExportMayCost(int slot) =>
        Math.Min(terms.Tariff[slot].Export, terms.Tariff[slot].Import) < 0 || terms.Energy(slot).Band.Low < 0;

    /// <summary>Whether the stores can take less than in a mix without passing a limit, if need be with all curtailed.</summary>
    private bool StoresFitThrough(int slot)
    {
        // A single store then gives no more than in one of the answers.
        var given = installation.Stores.Length == 1 ? 0 : installation.Stores.Sum(store => store.Slots[slot].Flows.Low);
        var batteries = installation.Stores.Where(store => store.Terms.IsBehindInverter).ToList();
        var behindInverter = batteries.Count == 1 ? 0 : batteries.Sum(store => store.Slots[slot].Flows.Low);
        return installation.Net[slot] + installation.Generation[slot] + given >= installation.Connection[slot].Low
            && (installation.Inverter is not { } inverter || behindInverter >= inverter[slot].Flows.Low - Rounding.Flow);
    }
}
