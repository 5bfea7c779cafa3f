namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// Plans several stores together. With the meter's direction given in every slot in which its cost is concave, that is a flow
/// through a network. A few such slots are tried both ways. For more, a bound proposes the directions and says how good they are.
/// </summary>
internal sealed class JointSearch
{
    /// <summary>Up to so many open directions are tried in every way, which takes a few milliseconds at 96 slots.</summary>
    public const int MostTried = 8;

    /// <summary>How often the bound proposes directions. Later proposals are seldom better.</summary>
    private const int Proposals = 3;

    /// <summary>The network's reluctance to discharge blurs a bound by less than this.</summary>
    private const double Blur = 1e-7;

    private readonly Installation installation;
    private readonly MeterTerms[] meter;

    /// <summary>The terms that the search steers by. They hold a peak where the known dispatch has it.</summary>
    private readonly MeterTerms[] steering;

    /// <summary>The slots whose cost is concave, and in which the meter can run either way.</summary>
    private readonly int[] open;
    private readonly int[] starts;
    private readonly bool[] sides;
    private HouseholdNetwork network;
    private Dispatch? best;

    private JointSearch(Installation installation, MeterTerms[] meter, Dispatch? known)
    {
        this.installation = installation;
        this.meter = meter;
        open = OpenSlots(installation, meter);
        best = known is null ? null : PeakSearch.Repriced(installation, meter, known);
        steering = known is null ? meter : PeakSearch.HeldTo(installation, meter, known);
        starts = StartSearch.Improve(installation, steering, known?.Flows ?? [], known?.Starts ?? installation.FirstStarts);
        network = new(installation, steering, starts, known);
        sides = new bool[meter.Length];
        for (var h = 0; h < meter.Length; h++)
        {
            var flows = installation.PossibleFlows(h, meter[h].Range);
            SetSide(h, flows.High > meter[h].Pivot && flows.Clamp(best?.Meter[h] ?? flows.High) >= meter[h].Pivot);
        }
    }

    /// <summary>Whether there are too many open directions to try them all.</summary>
    public static bool IsHard(Installation installation, MeterTerms[] meter) => OpenSlots(installation, meter).Length > MostTried;

    /// <summary>The best dispatch of a household without a peak charge. Only one that <see cref="IsHard"/> may have a gap.</summary>
    /// <returns>Null if the general solver has to decide.</returns>
    public static Dispatch? Plan(Installation installation, MeterTerms[] meter, Dispatch? known)
    {
        if (Begin(installation, meter, known) is not { } search)
        {
            return null;
        }

        if (search.open.Length > MostTried)
        {
            return search.Propose();
        }

        var tried = installation.StartChoices == 1 ? search.TryAll() : null;
        return tried ?? (search.Propose() is { Gap: 0 } proven ? proven : null);
    }

    /// <summary>A good dispatch with its gap, or null if it finds none.</summary>
    public static Dispatch? Estimate(Installation installation, MeterTerms[] meter, Dispatch? known) =>
        Begin(installation, meter, known)?.Propose();

    private static JointSearch? Begin(Installation installation, MeterTerms[] meter, Dispatch? known) =>
        installation.Stores.Length > 0 && new JointSearch(installation, meter, known) is { network.IsFeasible: true } search ? search : null;

    private static int[] OpenSlots(Installation installation, MeterTerms[] meter)
    {
        bool IsOpen(int h) => meter[h].IsConcave && installation.PossibleFlows(h, meter[h].Range).Holds(meter[h].Pivot, -Rounding.Flow);
        return [.. Enumerable.Range(0, meter.Length).Where(IsOpen)];
    }

    private void SetSide(int h, bool above)
    {
        sides[h] = above;
        if (meter[h].IsConcave)
        {
            network.SetSide(h, above);
        }
    }

    private void SetSides(bool[] wanted) => Array.ForEach(open, h => SetSide(h, wanted[h]));

    /// <summary>Tries every choice of directions, each one slot apart from the last. The best is proven if it can be run.</summary>
    private Dispatch? TryAll()
    {
        var least = double.PositiveInfinity;
        Dispatch? found = null;
        for (var trial = 0; trial < 1 << open.Length; trial++)
        {
            if (trial > 0)
            {
                var h = open[int.TrailingZeroCount(trial)];
                SetSide(h, !sides[h]);
            }

            if (!network.Solve())
            {
                return null;
            }

            if (Rounding.IsLess(network.Cost, least))
            {
                least = network.Cost;
                found = AsSolved();
            }
        }

        return found;
    }

    private Dispatch? Propose()
    {
        var lead = installation.Stores.Index().MaxBy(each => (each.Item.WatchesMeter, each.Item.Slots.Sum(slot => -slot.Flows.Low))).Index;
        var keepsModes = installation.Stores[lead].WatchesMeter;
        var bounds = new DirectionBound(installation, meter, lead);
        var bound = double.NegativeInfinity;
        var leastCost = double.PositiveInfinity;
        bool[] bestSides = [.. sides];
        for (var proposal = 0; network.Solve(); proposal++)
        {
            if (keepsModes || Rounding.IsLess(network.Cost, leastCost))
            {
                leastCost = network.Cost;
                bestSides = [.. sides];
                best = Dispatch.Cheaper(best, AsSolved() ?? Repaired());
            }

            if (proposal == Proposals || IsProven(bound) || bounds.Find(network) is not { } found)
            {
                break;
            }

            bound = Math.Max(bound, found.Cost);
            if (IsProven(bound) || !(keepsModes ? FollowModes(lead, found) : FollowSides(found.Sides)))
            {
                break;
            }
        }

        if (!IsProven(bound))
        {
            SetSides(bestSides);
            TurnSingleSlots(leastCost);
        }

        return double.IsFinite(bound) ? best?.Above(IsProven(bound) ? best.Cost : bound) : null;
    }

    /// <returns>False if they are the present ones.</returns>
    private bool FollowSides(bool[] wanted)
    {
        var differs = Array.Exists(open, h => sides[h] != wanted[h]);
        SetSides(wanted);
        return differs;
    }

    /// <summary>Goes on with a network in which a store that watches the meter charges and discharges only where it is proposed to.</summary>
    /// <returns>False if the other devices do not fit in with that.</returns>
    private bool FollowModes(int lead, ProposedPlan proposed)
    {
        if (best is null)
        {
            return false;
        }

        var guess = best with { Flows = best.FlowsWith(lead, proposed.Flows) };
        var narrowed = new HouseholdNetwork(installation, steering, starts, guess, keepsModes: store => store == lead);
        if (!narrowed.IsFeasible)
        {
            return false;
        }

        network = narrowed;
        Array.ForEach(open, h => sides[h] = proposed.Sides[h]);
        for (var h = 0; h < sides.Length; h++)
        {
            SetSide(h, sides[h]);
        }

        return true;
    }

    private bool IsProven(double bound) => best is not null && best.Cost <= bound + Blur;

    /// <summary>Turns the meter in one slot after another, and keeps each turn that pays.</summary>
    private void TurnSingleSlots(double cost)
    {
        var before = cost;
        foreach (var h in open)
        {
            SetSide(h, !sides[h]);
            if (network.Solve() && Rounding.IsLess(network.Cost, cost))
            {
                cost = network.Cost;
            }
            else
            {
                SetSide(h, !sides[h]);
            }
        }

        if (cost < before && network.Solve())
        {
            best = Dispatch.Cheaper(best, AsSolved() ?? Repaired());
        }
    }

    /// <summary>The network's flow as a dispatch, or null if real devices cannot run it.</summary>
    private Dispatch? AsSolved() => Enumerable.Range(0, installation.Stores.Length).Any(network.Overreaches)
        ? null
        : WithBestStarts(Dispatch.Of(installation, meter, network.Flows(), starts));

    private Dispatch? WithBestStarts(Dispatch? dispatch)
    {
        if (dispatch is null || installation.StartChoices == 1)
        {
            return dispatch;
        }

        var moved = StartSearch.Improve(installation, steering, dispatch.Flows, dispatch.Starts);
        return Dispatch.Cheaper(dispatch, Dispatch.Of(installation, meter, dispatch.Flows, moved));
    }

    /// <summary>Plans each store that the network overtaxed on its own, and then all together in the modes that they chose.</summary>
    private Dispatch? Repaired()
    {
        var flows = network.Flows();
        foreach (var (s, store) in installation.Stores.Index().OrderByDescending(each => each.Item.WatchesMeter))
        {
            if (store.WatchesMeter || network.Overreaches(s))
            {
                if (StoreKernel.Solve(store, installation.Around(steering, flows, starts, s)) is not { } own)
                {
                    return null;
                }

                flows[s] = own;
            }
        }

        if (Dispatch.Of(installation, meter, flows, starts) is not { } repaired)
        {
            return null;
        }

        var narrowed = new HouseholdNetwork(installation, steering, starts, repaired, keepsModes: _ => true);
        foreach (var h in Enumerable.Range(0, meter.Length).Where(h => meter[h].IsConcave))
        {
            narrowed.SetSide(h, repaired.Meter[h] == meter[h].Pivot ? sides[h] : repaired.Meter[h] > meter[h].Pivot);
        }

        var polished = narrowed.IsFeasible && narrowed.Solve() ? Dispatch.Of(installation, meter, narrowed.Flows(), starts) : null;
        return WithBestStarts(Dispatch.Cheaper(repaired, polished));
    }
}
