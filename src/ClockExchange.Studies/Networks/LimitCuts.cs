using ClockExchange.Network;
using ClockExchange.Networks;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.Networks;

/// <summary>A network's limits in an optimisation model, as the tangents at the points where a solution broke them.</summary>
internal sealed class LimitCuts
{
    /// <summary>The excess that a solution may keep: as much as an award, a tenth of what counts as broken.</summary>
    public const double Kept = LimitTangent.Tolerance / 10;

    /// <summary>
    /// An overload gets dearer in steps of this excess, so that one that cannot be avoided is spread over the slots.
    /// </summary>
    private const double Step = 0.02;
    private const int Steps = 25;

    private readonly NetworkDay network;
    private readonly Linear[][] meters;
    private readonly Linear[] overloads;
    private readonly List<Cut> cuts = [];

    /// <param name="model">Takes a variable for each slot's overload.</param>
    /// <param name="network">The limits.</param>
    /// <param name="meters">The flow of each member in each slot.</param>
    /// <param name="penalty">What an excess of 1 costs at first.</param>
    public LimitCuts(Model model, NetworkDay network, Linear[][] meters, double penalty)
    {
        this.network = network;
        this.meters = meters;
        overloads = new Linear[network.Terms.Slots];
        for (var slot = 0; slot < overloads.Length; slot++)
        {
            var steps = new Linear[Steps];
            for (var step = 0; step < Steps; step++)
            {
                steps[step] = model.Continuous(0, step < Steps - 1 ? Step : double.PositiveInfinity);
                model.Gain(-penalty * (1 + (step * Step)) * steps[step]);
            }

            overloads[slot] = Linear.Sum(steps);
        }
    }

    /// <summary>One row for each cut so far, in the order in which they were found.</summary>
    public List<Model.Row> Rows => cuts.ConvertAll(cut => cut.Row);

    /// <summary>
    /// Adds a cut for each limit that a solution breaks by more than it pays for. A rise of voltage is concave, so its tangents
    /// overstate it elsewhere: such a cut is eased to the truth at this solution. It tells whether the solution may now change.
    /// </summary>
    public bool Refine(Solution solution)
    {
        var known = Enumerable.Range(0, cuts.Count).ToLookup(c => cuts[c].Slot);
        var changed = false;
        for (var slot = 0; slot < overloads.Length; slot++)
        {
            double[] flows = [.. meters.Select(meter => solution[meter[slot]])];
            var allowed = solution[overloads[slot]];
            foreach (var tangent in network.Assess(slot, flows, [.. known[slot].Select(c => cuts[c].Limit).Distinct()]))
            {
                foreach (var c in known[slot].Where(c => cuts[c].Limit == tangent.Limit))
                {
                    var predicted = cuts[c].Excess(flows);
                    if (predicted > allowed - Kept && predicted > tangent.Excess + Kept)
                    {
                        cuts[c] = Touch(cuts[c] with { Offset = cuts[c].Offset + tangent.Excess - predicted });
                        changed = true;
                    }
                }

                if (tangent.Excess > allowed + Kept)
                {
                    var offset = tangent.Excess - Vectors.Dot(tangent.Slopes.AsSpan(), flows);
                    cuts.Add(Touch(new(slot, tangent.Limit, [.. tangent.Slopes], offset)));
                    changed = true;
                }
            }
        }

        return changed;
    }

    /// <summary>Each member's network price in each slot, and what all the room is worth at them, from the rows' duals.</summary>
    public (double[][] Prices, double Rent) Prices(ReadOnlySpan<double> duals)
    {
        var prices = Array.ConvertAll(meters, _ => new double[overloads.Length]);
        var rent = 0.0;
        for (var c = 0; c < duals.Length; c++)
        {
            var price = Math.Max(0, duals[c]) * cuts[c].Scale;
            rent -= price * cuts[c].Offset;
            for (var member = 0; member < prices.Length; member++)
            {
                prices[member][cuts[c].Slot] += price * cuts[c].Slopes[member];
            }
        }

        return (prices, rent);
    }

    private Cut Touch(Cut cut)
    {
        var excess = Linear.Sum(meters.Select((meter, member) => cut.Slopes[member] * meter[cut.Slot])) + cut.Offset;
        var row = cut.Scale * (excess - overloads[cut.Slot]);
        var (variables, weights) = row.Merged();
        return cut with { Row = new(variables, weights, double.NegativeInfinity, -row.Constant) };
    }

    /// <summary>Excess = slopes · meters + offset.</summary>
    private sealed record Cut(int Slot, int Limit, double[] Slopes, double Offset)
    {
        /// <summary>Keeps the scale finite where no member moves the limit.</summary>
        private const double LeastSlope = 1e-6;

        public Model.Row Row { get; init; }

        /// <summary>Puts the row in kWh, like the model's others.</summary>
        public double Scale => 1 / Math.Max(LeastSlope, Slopes.Max(Math.Abs));

        public double Excess(double[] flows) => Vectors.Dot(Slopes, flows) + Offset;
    }
}
