using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>Decides whether a household can run every mix of its answers at prices within the ranges, at no loss.</summary>
internal sealed class Mixing
{
    private readonly HouseholdTerms terms;
    private readonly Premises premises;

    public Mixing(HouseholdTerms terms, Premises premises)
    {
        (this.terms, this.premises) = (terms, premises);
        var slots = Enumerable.Range(0, terms.Slots);
        var lossy = Array.Exists(premises.Stores, store => store.IsLossy);
        ShedsSurplus = !lossy
            || slots.All(h => terms.Tariff[h].Low >= 0 && terms.Products[h].Band.Low >= 0 && StoresFitThrough(h));

        // A mix of importing from the supplier and selling locally would sell what the meter does not export.
        IsAcceptable = ShedsSurplus
            && Array.TrueForAll(premises.Appliances, appliance => appliance.Starts == 1)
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
        var (product, tariff) = (terms.Products[slot], terms.Tariff[slot]);
        return tariff.Low <= product.PriceRange.Low && tariff.High - product.LocalFee >= product.PriceRange.High;
    }

    /// <summary>Bounds on the flows that it ever chooses. It curtails only where exporting can cost money.</summary>
    public Interval WantedFlows(int slot) =>
        premises.PossibleFlows(slot, curtailing: terms.Tariff[slot].Low < 0 || terms.Products[slot].Band.Low < 0);

    private bool StoresFitThrough(int slot) => premises.Stores.Length == 1
        || premises.Net[slot] + premises.Generation[slot]
        + premises.Stores.Sum(store => store.Slots[slot].Flows.Low) >= premises.Connection.Low;
}
