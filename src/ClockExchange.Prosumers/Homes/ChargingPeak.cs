using System.Runtime.InteropServices;
using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Finds the best peak of a household whose only store just has to buy an amount in each stay, as a car does. Under any level it
/// buys the cheapest kWh first, so one pass over the sorted prices tells whether a higher level would pay.
/// </summary>
internal sealed class ChargingPeak
{
    /// <summary>So many halvings leave less than the rounding of a flow.</summary>
    private const int Halvings = 42;

    private readonly Store store;
    private readonly MeterTerms[] meter;
    private readonly double[] net;
    private readonly List<Supply> supplies = [];

    /// <summary>For each stay, the state that it must gain and where its supplies are.</summary>
    private readonly List<(double Need, Range Supplies)> stays = [];

    private ChargingPeak(Store store, MeterTerms[] meter, double[] net)
    {
        this.store = store;
        this.meter = meter;
        this.net = net;
    }

    /// <summary>The best level in kWh a slot, for a household to which <see cref="PeakSearch"/> applies; null if it is not this simple.</summary>
    public static double? Find(Installation installation, MeterTerms[] meter)
    {
        var peak = installation.Peaks[0];
        var coversAllSlots = peak.Slots.GetOffsetAndLength(meter.Length).Length == meter.Length;
        if (!coversAllSlots || installation is not { Inverter: null, Stores: [{ Terms: { Retention: 1, Discomfort: 0 } } store] })
        {
            return null;
        }

        var search = new ChargingPeak(store, meter, installation.NetWith(installation.FirstStarts));
        return search.AddStays() ? search.BestLevel(peak) : null;
    }

    /// <summary>A stay ends wherever the store can be in only one state.</summary>
    private bool AddStays()
    {
        var first = 0;
        for (var h = 0; h < meter.Length; h++)
        {
            if (store.Slots[h].Flows.Low != 0 || meter[h].LeastPrice < 0 || net[h] < meter[h].Range.Low)
            {
                return false;
            }

            if (h + 1 == meter.Length || store.Corridor[h].High - store.Corridor[h].Low <= Rounding.Flow)
            {
                if (!AddStay(first, h))
                {
                    return false;
                }

                first = h + 1;
            }
        }

        return true;
    }

    /// <returns>False if a limit on the state may bind within the stay.</returns>
    private bool AddStay(int first, int last)
    {
        var initial = first == 0 ? store.Initial : store.Corridor[first - 1].High;
        var drain = 0.0;
        var gain = 0.0;
        foreach (ref readonly var slot in store.Slots.AsSpan(first..(last + 1)))
        {
            drain += slot.Drain;
            gain += slot.Gain * slot.Flows.High;
        }

        var need = store.Corridor[last].High - initial + drain;
        if (need <= Rounding.Volume)
        {
            return true;
        }

        var from = supplies.Count;
        var reach = new Interval(initial, initial);
        var inTime = new Interval(store.Corridor[last].Low + drain - gain, store.Corridor[last].High + drain);
        for (var h = first; h <= last; h++)
        {
            var slot = store.Slots[h];
            reach = new(reach.Low - slot.Drain, reach.High + slot.Change(slot.Flows.High));
            inTime = new(inTime.Low + slot.Change(slot.Flows.High), inTime.High - slot.Drain);
            var free = reach.Within(inTime.Low, inTime.High);
            if (!slot.States.Holds(free.Low, Rounding.Volume) || !slot.States.Holds(free.High, Rounding.Volume))
            {
                return false;
            }

            AddSupplies(h);
        }

        AddLeftForLater(store.Corridor[last]);
        CollectionsMarshal.AsSpan(supplies)[from..].Sort();
        stays.Add((need, from..supplies.Count));
        return true;
    }

    private void AddSupplies(int h)
    {
        ref readonly var terms = ref meter[h];
        var gain = store.Slots[h].Gain;
        var most = Math.Min(net[h] + store.Slots[h].Flows.High, terms.Range.High);
        for (var from = net[h]; from < most;)
        {
            var to = most;
            foreach (var corner in (ReadOnlySpan<double>)[terms.Pivot, terms.Step.At])
            {
                to = corner > from && corner < to ? corner : to;
            }

            supplies.Add(new(terms.PriceWithin(new(from, to)) / gain, from, to, gain));
            from = to;
        }
    }

    /// <summary>Ending below the highest state is a supply too. It costs what that state is worth, and lies below every level.</summary>
    private void AddLeftForLater(Interval states)
    {
        void Add(Interval part, double worth) => supplies.Add(new(worth, From: part.Low - part.High, To: 0, Gain: 1));
        if (states.High - states.Low <= Rounding.Flow)
        {
            return;
        }

        if (store.Terms.EndWorth is not { Corners.Length: > 1 } end)
        {
            Add(states, 0);
            return;
        }

        for (var k = 0; k + 1 < end.Corners.Length; k++)
        {
            Add(states.Within(end.Corners[k].State, end.Corners[k + 1].State), end.SlopeAfter(k));
        }
    }

    private double BestLevel(PeakCharge peak)
    {
        var low = peak.Highest(net);
        if (Saving(low) <= peak.Price)
        {
            return low;
        }

        var high = supplies.Max(supply => supply.To);
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            if (Saving(middle) > peak.Price)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Max(low, high);
    }

    /// <summary>What a kWh more of the level saves on energy. It has no limit where some stay cannot get its need.</summary>
    private double Saving(double level)
    {
        var saving = 0.0;
        foreach (var (need, range) in CollectionsMarshal.AsSpan(stays))
        {
            var missing = need;
            var heldBack = 0.0;
            var heldBackCost = 0.0;
            foreach (ref readonly var supply in CollectionsMarshal.AsSpan(supplies)[range])
            {
                missing -= supply.Gain * double.MaxNative(0, double.MinNative(level, supply.To) - supply.From);
                if (missing <= Rounding.Flow)
                {
                    // What the level holds back would replace the dearest kWh bought.
                    saving += (heldBack * supply.Price) - heldBackCost;
                    break;
                }

                if (supply.From <= level && level < supply.To)
                {
                    heldBack += supply.Gain;
                    heldBackCost += supply.Gain * supply.Price;
                }
            }

            if (missing > Rounding.Flow)
            {
                return double.PositiveInfinity;
            }
        }

        return saving;
    }

    /// <summary>A stretch of the meter's flow with one price for each unit of state, of which each kWh gives <paramref name="Gain"/>.</summary>
    private readonly record struct Supply(double Price, double From, double To, double Gain) : IComparable<Supply>
    {
        public int CompareTo(Supply other) => Price == other.Price ? From.CompareTo(other.From) : Price.CompareTo(other.Price);
    }
}
