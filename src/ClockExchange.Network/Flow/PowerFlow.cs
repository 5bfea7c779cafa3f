using System.Runtime.CompilerServices;

namespace ClockExchange.Network.Flow;

/// <summary>
/// The balanced AC power flow of a circuit with loads of constant power. It finds the loads' currents at the present voltages and
/// the voltages at those currents, in turn. It allocates nothing, and serves one thread.
/// </summary>
internal sealed class PowerFlow(Circuit circuit)
{
    /// <summary>The change of voltage, per unit, at which it stops. What is left is smaller still.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>Slopes only steer prices, and the next flow corrects what they miss.</summary>
    private const double SlopeTolerance = 1e-6;

    /// <summary>A usual feeder takes under 10, and one within a percent of collapse about 100.</summary>
    private const int MostSweeps = 200;

    private readonly Complex[] voltages = [.. circuit.Unloaded];
    private readonly Complex[] work = new Complex[circuit.Unloaded.Length];
    private readonly Complex[] adjoint = new Complex[circuit.Unloaded.Length];

    /// <summary>What is taken at each position of the circuit, in kW and kvar. Set it, then solve.</summary>
    public Complex[] Demand { get; } = new Complex[circuit.Unloaded.Length];

    /// <summary>Solves from the unloaded voltages, so no earlier flow has any effect. False if the voltage collapses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve()
    {
        var unloaded = circuit.Unloaded.AsSpan(0, circuit.Unknowns);
        var present = voltages.AsSpan(0, unloaded.Length);
        var drops = work.AsSpan(0, unloaded.Length);
        var demand = Demand.AsSpan(0, unloaded.Length);
        unloaded.CopyTo(present);
        for (var k = 0; k < drops.Length; k++)
        {
            drops[k] = Current(demand[k], present[k]);
        }

        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            circuit.Admittance.Solve(drops);
            var settled = true;
            for (var k = 0; k < drops.Length; k++)
            {
                var next = unloaded[k] - drops[k];
                settled &= Squared(next - present[k]) <= Tolerance * Tolerance;
                present[k] = next;
                drops[k] = Current(demand[k], next);
            }

            if (settled)
            {
                return true;
            }
        }

        return false;
    }

    public Complex Phasor(int node) => voltages[circuit.PositionOf(node)];

    /// <summary>A node's voltage, per unit.</summary>
    public double Voltage(int node) => Math.Sqrt(Squared(Phasor(node)));

    /// <summary>The current at a branch's more loaded end, as a share of its rating. Negative if power flows backwards.</summary>
    public double Loading(Branch branch)
    {
        var from = Phasor(branch.FromNode);
        var to = Phasor(branch.ToNode);
        var entering = branch.From.Current(from, to);
        var leaving = branch.To.Current(to, from);
        var loading = Math.Sqrt(Math.Max(SquaredShare(entering, branch.From), SquaredShare(leaving, branch.To)));
        return (from * Complex.Conjugate(entering)).Real < 0 ? -loading : loading;
    }

    /// <summary>Makes <see cref="Slope"/> that of a node's voltage.</summary>
    public void DifferentiateVoltage(int node) => Differentiate(node, Complex.Conjugate(Phasor(node)) / Voltage(node), node, 0);

    /// <summary>Makes <see cref="Slope"/> that of the size of a branch's loading.</summary>
    public void DifferentiateLoading(Branch branch)
    {
        var entering = branch.From.Current(Phasor(branch.FromNode), Phasor(branch.ToNode));
        var leaving = branch.To.Current(Phasor(branch.ToNode), Phasor(branch.FromNode));
        if (SquaredShare(entering, branch.From) >= SquaredShare(leaving, branch.To))
        {
            DifferentiateCurrent(entering, branch.From, branch.FromNode, branch.ToNode);
        }
        else
        {
            DifferentiateCurrent(leaving, branch.To, branch.ToNode, branch.FromNode);
        }
    }

    /// <summary>How much the quantity last differentiated grows as a node takes this much more power.</summary>
    public double Slope(int node, Complex power) => circuit.PositionOf(node) is var position && position < circuit.Unknowns
        ? -(adjoint[position] * Current(power, voltages[position])).Real
        : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private static double SquaredShare(Complex current, BranchEnd end) => Squared(current) / (end.Rating * end.Rating);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Current(Complex power, Complex voltage)
    {
        var scale = 1 / Squared(voltage);
        return new(
            ((power.Real * voltage.Real) + (power.Imaginary * voltage.Imaginary)) * scale,
            ((power.Real * voltage.Imaginary) - (power.Imaginary * voltage.Real)) * scale);
    }

    private void DifferentiateCurrent(Complex current, BranchEnd end, int here, int there)
    {
        var direction = current == 0 ? 0 : Complex.Conjugate(current) / (Math.Sqrt(Squared(current)) * end.Rating);
        Differentiate(here, direction * end.Own, there, direction * end.Across);
    }

    /// <summary>
    /// Solves the adjoint of the flow for the real part of a weighted sum of two voltages. That gives its slope in every node's
    /// power at the cost of one flow, losses included.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(int node, Complex weight, int otherNode, Complex otherWeight)
    {
        Array.Clear(adjoint);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            for (var k = 0; k < circuit.Unknowns; k++)
            {
                var feedback = Current(Demand[k], voltages[k]) * voltages[k] * (1 / Squared(voltages[k]));
                work[k] = Complex.Conjugate(adjoint[k] * feedback);
            }

            work[circuit.PositionOf(node)] += weight;
            work[circuit.PositionOf(otherNode)] += otherWeight;
            circuit.Admittance.SolveTransposed(work);
            var change = 0.0;
            var size = 0.0;
            for (var k = 0; k < circuit.Unknowns; k++)
            {
                change += Squared(work[k] - adjoint[k]);
                size += Squared(work[k]);
                adjoint[k] = work[k];
            }

            if (change <= SlopeTolerance * SlopeTolerance * size)
            {
                return;
            }
        }
    }
}
