using ClockExchange.Prosumers.Kernels;
using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Paper;

/// <summary>A battery, heat pump or EV. It charges or discharges in a slot, never both, so its value is not concave.</summary>
public sealed class Storage : IDevice
{
    /// <summary>Between knots closer than this, a slope would be mostly rounding.</summary>
    private const double Apart = 1e-9;

    private readonly StorageTerms terms;

    /// <summary>The states at the end of each slot that some feasible schedule passes through.</summary>
    private readonly Interval[] corridor;

    public Storage(StorageTerms terms)
    {
        this.terms = terms;
        var changes = terms.Drain.Select((_, h) => new Interval(Change(Flows(h).Low, h), Change(Flows(h).High, h))).ToArray();
        corridor = Corridor.Find(terms.Initial, terms.Floor, terms.Ceiling, changes);
        var (least, most) = (new double[Slots], new double[Slots]);
        for (var h = 0; h < Slots; h++)
        {
            var before = h == 0 ? new(terms.Initial, terms.Initial) : corridor[h - 1];
            least[h] = Flow(corridor[h].Low - before.High, h);
            most[h] = Flow(corridor[h].High - before.Low, h);
        }

        Limits = new(least, most);
    }

    public VolumeLimits Limits { get; }

    /// <summary>
    /// A store that runs both ways is convex only if it loses nothing, and a round trip in one slot would not pay.
    /// </summary>
    public bool IsConvex => Enumerable.Range(0, Slots).All(h =>
        Flows(h).Low >= 0 || Flows(h).High <= 0 || (terms.Efficiency == 1 && Worth(1, h) + Worth(-1, h) <= 0));

    public bool AnswersSteps => true;

    private int Slots => terms.Drain.Length;

    public void Answer(ReadOnlySpan<double> prices, Span<double> package) => Solve(prices, stepped: null, package);

    public double Answer(Quote quote, Span<double> package)
    {
        Solve(quote.Above.AsSpan(), quote.IsStepped ? quote : null, package);
        return 0;
    }

    private void Solve(ReadOnlySpan<double> prices, Quote? stepped, Span<double> package)
    {
        var kernel = StateKernel.Begin(terms.Initial);
        for (var h = 0; h < Slots; h++)
        {
            var (least, most) = Flows(h);
            kernel.AddSlot(corridor[h], terms.Discomfort, terms.Target);
            var target = stepped?.Target[h] ?? 0;
            ReadOnlySpan<double> knots = [least, Math.Min(0, target), Math.Max(0, target), most];
            var last = least;
            for (var k = 0; k < knots.Length; k++)
            {
                var flow = knots[k];
                if (k == 0 || k == knots.Length - 1 || (flow > last + Apart && flow < most - Apart))
                {
                    kernel.AddKnot(Change(flow, h), Worth(flow, h) - (stepped?.Cost(h, flow) ?? (prices[h] * flow)));
                    last = flow;
                }
            }
        }

        kernel.Solve(package);
        for (var h = 0; h < Slots; h++)
        {
            package[h] = Flow(package[h], h);
        }
    }

    public double Value(ReadOnlySpan<double> package)
    {
        var (state, value) = (terms.Initial, 0.0);
        for (var h = 0; h < Slots; h++)
        {
            state += Change(package[h], h);
            value += Worth(package[h], h) - (terms.Discomfort * (state - terms.Target) * (state - terms.Target));
        }

        return value;
    }

    public Linear[] AddTo(Model model)
    {
        var package = new Linear[Slots];
        Linear before = terms.Initial;
        for (var h = 0; h < Slots; h++)
        {
            var (least, most) = Flows(h);
            var charge = model.Continuous(Math.Max(0, least), Math.Max(0, most));
            var discharge = model.Continuous(Math.Max(0, -most), Math.Max(0, -least));
            if (least < 0 && most > 0)
            {
                var charging = model.Binary();
                model.AtMost(charge, most * charging);
                model.AtMost(discharge, -least * (1 - charging));
            }

            var state = model.Continuous(terms.Floor[h], terms.Ceiling[h]);
            model.Equal(state, before + (terms.Efficiency * charge) - (1 / terms.Efficiency * discharge) - terms.Drain[h]);
            model.Gain(
                ((terms.ChargeWorth[h] - terms.Wear[h]) * charge) - ((terms.DischargeCost[h] + terms.Wear[h]) * discharge));
            model.Penalise(state, terms.Discomfort, terms.Target);
            (package[h], before) = (charge - discharge, state);
        }

        return package;
    }

    private Interval Flows(int slot) => terms.PluggedIn[slot] ? new(terms.LeastFlow, terms.MostFlow) : default;

    private double Change(double flow, int slot) =>
        (flow > 0 ? flow * terms.Efficiency : flow / terms.Efficiency) - terms.Drain[slot];

    /// <summary>The flow within the power limits that comes nearest to changing the state so.</summary>
    private double Flow(double change, int slot)
    {
        var stored = change + terms.Drain[slot];
        return Flows(slot).Clamp(stored > 0 ? stored / terms.Efficiency : stored * terms.Efficiency);
    }

    private double Worth(double flow, int slot) =>
        flow * (flow > 0 ? terms.ChargeWorth[slot] - terms.Wear[slot] : terms.DischargeCost[slot] + terms.Wear[slot]);
}
