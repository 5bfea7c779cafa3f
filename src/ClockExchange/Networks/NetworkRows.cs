namespace ClockExchange.Networks;

/// <summary>
/// The few of a network's limits that the match must know. They are found, and kept true, by the network's own flow at the meters
/// that the match proposes. Meters are given by slot, then by member.
/// </summary>
internal sealed class NetworkRows(INetwork network)
{
    /// <summary>The excess that an award may keep: a tenth of what counts as broken, as members round when they run it.</summary>
    public const double Kept = LimitTangent.Tolerance / 10;

    /// <summary>A row without a price that has this much room is dropped, since each row slows the match.</summary>
    private const double Roomy = 0.1;

    public List<NetworkRow> All { get; private set; } = [];

    /// <summary>
    /// Moves every row to its tangent at these meters, adds those that are missing, and gives the worst excess.
    /// </summary>
    public double Refresh(double[][] meters)
    {
        var (findings, worst) = Assess(meters);
        All = [];
        foreach (var inSlot in findings.Where(finding => finding.Touching is not null).GroupBy(finding => finding.Touching!.Slot))
        {
            foreach (var (old, touching, _) in inSlot.Where(finding => finding.Old is { Price: > 0 } || MayBind(finding, inSlot)))
            {
                All.Add(touching! with { Price = old?.Price ?? 0, Region = old?.Region });
            }
        }

        return worst;
    }

    /// <summary>
    /// Tightens the rows that understate a broken limit, and adds those that are missing. Weights stay as they are, or the match
    /// would leap between mixes that are nearly as good.
    /// </summary>
    /// <param name="meters">What the match would award.</param>
    /// <param name="reserve">The excess by which a changed row aims inside its limit.</param>
    /// <returns>The worst excess, and whether a row changed.</returns>
    public (double Excess, bool Changed) Correct(double[][] meters, double reserve)
    {
        var (findings, worst) = Assess(meters);
        var changed = false;
        All = [];
        foreach (var (old, touching, excess) in findings)
        {
            if ((old ?? touching) is not { } row)
            {
                continue;
            }

            var understated = excess - (row.ExcessPerUnit * row.Overshoot(meters[row.Slot]));
            var isWrong = excess > Kept && (old is null || understated > Kept);
            All.Add(isWrong ? row with { Bound = row.Bound - ((understated + reserve) / row.ExcessPerUnit) } : row);
            changed |= isWrong;
        }

        return (worst, changed);
    }

    /// <summary>The worst excess of any limit, or 0.</summary>
    public double Excess(double[][] meters) =>
        meters.SelectMany((flows, slot) => network.Assess(slot, flows, [])).Select(found => found.Excess).DefaultIfEmpty().Max();

    private static bool MayBind(RowCheck finding, IEnumerable<RowCheck> inSlot)
    {
        bool StandsIn(RowCheck other) => other.Excess > finding.Excess && other.Touching!.IsLike(finding.Touching!);
        return finding.Excess > 0 || (finding.Excess > -Roomy && !inSlot.Any(StandsIn));
    }

    private (List<RowCheck> Findings, double Worst) Assess(double[][] meters)
    {
        var known = All.ToLookup(row => row.Slot);
        var findings = new List<RowCheck>();
        foreach (var (slot, flows) in meters.Index())
        {
            var rows = known[slot].ToDictionary(row => row.Limit);
            foreach (var tangent in network.Assess(slot, flows, rows.Keys))
            {
                var touching = NetworkRow.Touching(slot, tangent, flows);
                findings.Add(new(rows.GetValueOrDefault(tangent.Limit), touching, tangent.Excess));
            }
        }

        return (findings, findings.Select(finding => finding.Excess).Append(0).Max());
    }

    private readonly record struct RowCheck(NetworkRow? Old, NetworkRow? Touching, double Excess);
}
