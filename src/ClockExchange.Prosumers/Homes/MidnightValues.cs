using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Turns the days ahead into costs at midnight: a worth for each store's state, and a cost for each start of a run that may pass
/// it. They come from one plan over all days at the supplier's prices, so a query is no longer than the traded day.
/// </summary>
internal sealed class MidnightValues
{
    /// <summary>How often appliances and stores are planned in turn. A third time seldom moves anything.</summary>
    private const int Sweeps = 2;

    /// <summary>The cost of a kWh that does not fit through the connection, as a multiple of the highest price.</summary>
    private const double BreachFactor = 100;

    private readonly int today;
    private readonly Installation allDays;
    private readonly Dispatch planned;
    private readonly MeterTerms[] meter;

    /// <summary>For each slot, the number of devices that may leave the plan because of how today ends.</summary>
    private readonly int[] movers;

    private MidnightValues(int today, FittedHome ahead, MeterTerms[] atSupplier)
    {
        this.today = today;
        allDays = ahead.Installation;
        planned = ahead.Alone;
        meter = PeakSearch.HeldTo(allDays, atSupplier, planned);
        movers = new int[allDays.Slots];
        foreach (var store in allDays.Stores)
        {
            // Once a store has to be in one state, it no longer matters where it was at midnight.
            for (var h = today; h < movers.Length && store.Corridor[h - 1].High - store.Corridor[h - 1].Low > Rounding.Volume; h++)
            {
                movers[h]++;
            }
        }

        foreach (var run in allDays.Runs.Where(run => run.FirstStart <= today && run.Starts > 1))
        {
            for (var h = today; h < Math.Min(movers.Length, run.LastStart + run.Cycle.Length); h++)
            {
                movers[h]++;
            }
        }
    }

    /// <summary>The day's installation with these costs, or null if the days ahead have no feasible plan.</summary>
    /// <param name="terms">The household on the day.</param>
    /// <param name="ahead">The household over the day and those that follow.</param>
    /// <param name="bare">The day's installation, still without stores.</param>
    /// <param name="wanted">The day's stores.</param>
    public static Installation? Apply(HouseholdTerms terms, HouseholdTerms ahead, Installation bare, StoreTerms[] wanted)
    {
        var bareAhead = new Installation(ahead);
        var atSupplier = ahead.AtSupplier();

        // Whoever has measured a state has told the day's devices.
        StoreTerms[] stores =
            [.. FittedHome.Wanted(bareAhead, ahead.SlotHours).Zip(wanted, (store, own) => store with { Initial = own.Initial })];
        if (FittedHome.Of(bareAhead, stores, each => Plan(each, atSupplier)) is not { } fitted)
        {
            return null;
        }

        var values = new MidnightValues(terms.Slots, fitted, atSupplier);
        return bare.With(Enumerable.Range(0, bare.Parts.Stateful.Count).Select(values.Store)) with
        {
            Runs = Array.ConvertAll(bare.Runs, run => values.Run(run, Counterpart(run, terms, ahead))),
            Peaks = Array.ConvertAll(bare.Peaks, values.Peak),
        };
    }

    /// <summary>A good plan for all days. Trying every way to start the appliances on each would take far too long.</summary>
    private static Dispatch? Plan(Installation installation, MeterTerms[] meter)
    {
        if (installation.StartChoices == 1)
        {
            return Planner.Plan(installation, meter);
        }

        var starts = StartSearch.Improve(installation, meter, [], installation.FirstStarts);
        var best = Planner.Plan(installation.StartingAt(starts), meter);
        for (var sweep = 0; best is not null && sweep < Sweeps; sweep++)
        {
            starts = StartSearch.Improve(installation, PeakSearch.HeldTo(installation, meter, best), best.Flows, best.Starts);
            if (starts.SequenceEqual(best.Starts))
            {
                break;
            }

            best = Dispatch.Cheaper(best, Planner.Plan(installation.StartingAt(starts), meter));
        }

        return best ?? Planner.Plan(installation, meter);
    }

    /// <summary>The same run among those of all days, whose first runs are the day's.</summary>
    private static ApplianceRun Counterpart(ApplianceRun run, HouseholdTerms terms, HouseholdTerms ahead)
    {
        var owner = terms.Devices.OfType<Appliance>().First(each => each.Runs.Any(own => ReferenceEquals(own, run)));
        return ahead.Devices.OfType<Appliance>().First(each => each.Name == owner.Name).Runs[owner.Runs.IndexOf(run)];
    }

    /// <summary>The run of pieces without a gap that is nearest to a state.</summary>
    private static Piece[] Around(Piece[] pieces, double state)
    {
        var first = pieces.Index().MinBy(each => Math.Max(each.Item.From - state, state - each.Item.To)).Index;
        var last = first;
        while (first > 0 && pieces[first].From - pieces[first - 1].To < Rounding.Solver)
        {
            first--;
        }

        while (last + 1 < pieces.Length && pieces[last + 1].From - pieces[last].To < Rounding.Solver)
        {
            last++;
        }

        return pieces[first..(last + 1)];
    }

    private StoreTerms Store(int s)
    {
        var store = allDays.Stores[s];
        var slots = store.Slots[..today];
        var worth = Worth(s);
        slots[^1] = slots[^1] with { States = worth.States };
        return store.Terms with { Slots = slots, EndWorth = worth };
    }

    private EndWorth Worth(int s)
    {
        var store = allDays.Stores[s];
        var flows = planned.Flows[s];
        var around = allDays.Around(meter, planned.Flows, planned.Starts, s);

        // Today's slots only bound the states at midnight, so they get room for every flow.
        var open = new SlotSurroundings(new(0, 0, 0, Interval.All), -store.Slots.Max(slot => slot.Flows.High), 0, InverterSlot.None);
        open = open with { Generation = -open.Net - store.Slots.Min(slot => slot.Flows.Low) };
        SlotSurroundings At(int h) => h < today ? open : around[h].SharedBy(Math.Max(1, movers[h]), flows[h]);

        var scale = store.Scale(today - 1);
        var corridor = store.Corridor[today - 1];
        var atMidnight = corridor.Clamp(scale * store.States(flows)[today - 1]);
        if (StoreKernel.Pose(store, At)?.ValueAfter(today - 1) is not [_, ..] pieces)
        {
            // Rounding has left room for nothing but the plan itself.
            return new([(atMidnight / scale, 0)]);
        }

        var points = from piece in Around(pieces, atMidnight)
                     from state in (double[])[corridor.Clamp(piece.From), corridor.Clamp(piece.To)]
                     select (state / scale, piece.ValueAt(state) + store.Comfort(state, today));
        var worth = EndWorth.Above(points);
        var ofPlan = worth.At(atMidnight / scale);
        return new([.. worth.Corners.Select(corner => (corner.State, corner.Worth - ofPlan))]);
    }

    private ApplianceRun Run(ApplianceRun run, ApplianceRun whole)
    {
        if (!run.MayPass(today) || whole.Starts == 1)
        {
            return run;
        }

        var r = Array.FindIndex(allDays.Runs, each => ReferenceEquals(each, whole));
        var around = StartSearch.Without(allDays, meter, planned.Flows, planned.Starts, r);
        var breachPrice = BreachFactor * meter.Max(slot => Math.Abs(slot.Above) + slot.Peak.Rate);
        double CostAhead(int start) => Enumerable.Range(today, allDays.Slots - today).Sum(h =>
        {
            var usual = whole.EnergyAt(h, planned.Starts[r]);
            var energy = whole.EnergyAt(h, start);
            var slot = around[h].SharedBy(Math.Max(1, movers[h]), usual);
            return energy == usual ? 0 : slot.Cost(energy) - slot.Cost(usual) + (breachPrice * slot.Breach(energy));
        });

        // The day's last start stands for all that are left to the next day.
        var costs = Enumerable.Range(run.FirstStart, run.Starts).Select(start => start < today
            ? CostAhead(start)
            : Enumerable.Range(start, whole.LastStart - start + 1).Min(CostAhead));
        return run with { CostsAhead = [.. costs] };
    }

    /// <summary>A peak that the days ahead will reach anyway costs nothing more today.</summary>
    private PeakCharge Peak(PeakCharge peak)
    {
        var end = allDays.Peaks[0].Slots.End;
        return peak with { Reached = (peak with { Slots = today..end }).Highest(planned.Meter) };
    }
}
