using ClockExchange.Auto;

namespace ClockExchange.Networks;

/// <summary>
/// Restates the parties' menus for a match within a network. A row is one more product: each package takes some of it, and the
/// network supplies its bound. The meters' own columns are left out.
/// </summary>
internal sealed class RowMenus(Metering metering, Offers offers)
{
    /// <summary>The steps in which an overload gets dearer. It is spread over the slots to within one of them.</summary>
    private const int OverloadSteps = 16;

    /// <summary>The price of the last of those steps, as a multiple of the first's.</summary>
    public const double DearestOverload = 4;

    /// <summary>The parties with the rows' columns, and then the network as a party that supplies them.</summary>
    public Party[] With(Party[] parties, IReadOnlyList<NetworkRow> rows)
    {
        var absent = Meters(parties, weights: null);
        double[] supply = [.. new double[metering.First], .. rows.Select(row => row.Overshoot(absent[row.Slot]))];
        return [.. parties.Select(party => Restate(party, rows)), Outsider([supply], [0])];
    }

    /// <summary>
    /// A party that sells overload of one row at a rising price. At one flat price, all of an overload that cannot be avoided
    /// would go to the cheapest slot.
    /// </summary>
    /// <param name="rows">All rows.</param>
    /// <param name="position">That of the overloaded one.</param>
    /// <param name="mostExcess">The excess at the last step.</param>
    /// <param name="penalty">The price of the first kWh.</param>
    public Party OverloadSeller(IReadOnlyList<NetworkRow> rows, int position, double mostExcess, double penalty)
    {
        var packages = new double[OverloadSteps + 1][];
        var values = new double[OverloadSteps + 1];
        for (var step = 0; step <= OverloadSteps; step++)
        {
            var share = (double)step / OverloadSteps;
            var volume = share * mostExcess / rows[position].ExcessPerUnit;
            packages[step] = new double[metering.First + rows.Count];
            packages[step][metering.First + position] = -volume;
            values[step] = -penalty * volume * (1 + ((DearestOverload - 1) * share / 2));
        }

        return Outsider(packages, values);
    }

    /// <summary>
    /// The meters by slot and member. One who is in no party runs its plan alone. Without weights, the parties take nothing.
    /// </summary>
    public double[][] Meters(Party[] parties, double[][]? weights)
    {
        var flows = new double[offers.Values.Length][];
        foreach (var (p, party) in parties.Index())
        {
            foreach (var member in party.Members)
            {
                flows[member] = new double[metering.Slots];
                foreach (var (place, weight) in party.Places.Zip(weights?[p] ?? []))
                {
                    Vectors.AddScaled(flows[member], weight, offers.Values[member].Package(place).AsSpan(metering.First));
                }
            }
        }

        return BySlot([.. flows.Select((flow, member) => flow ?? metering.FlowAlone(member).ToArray())]);
    }

    public double[][] BySlot(double[][] flows) =>
        [.. Enumerable.Range(0, metering.Slots).Select(slot => Array.ConvertAll(flows, flow => flow[slot]))];

    private static Party Outsider(double[][] packages, double[] values) => new([], [], new(packages, values, Mixes: true));

    private Party Restate(Party party, IReadOnlyList<NetworkRow> rows)
    {
        var first = metering.First;
        var packages = new double[party.Menu.Packages.Length][];
        for (var choice = 0; choice < packages.Length; choice++)
        {
            var package = packages[choice] = new double[first + rows.Count];
            Array.Copy(party.Menu.Packages[choice], package, first);
            foreach (var member in party.Members)
            {
                var flow = offers.Values[member].Package(party.Places[choice]).AsSpan(first);
                for (var r = 0; r < rows.Count; r++)
                {
                    package[first + r] += rows[r].Weights[member] * flow[rows[r].Slot];
                }
            }
        }

        return party with { Menu = party.Menu with { Packages = packages } };
    }
}
