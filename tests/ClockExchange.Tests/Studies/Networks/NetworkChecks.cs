using System.Numerics;
using System.Text.Json;
using ClockExchange.Network;
using ClockExchange.Scenarios;
using ClockExchange.Tests.Network;

namespace ClockExchange.Tests.Studies.Networks;

internal static class NetworkChecks
{
    /// <summary>Requires that Newton's method finds the meters of a result within the limits, to 0.0001 pu and 0.1%.</summary>
    public static void AssertWithinLimits(JsonElement result, Scenario scenario)
    {
        var terms = scenario.Network!;
        var feeder = terms.Feeder!;
        var newton = new NewtonRaphson(feeder);
        var meters = result.Items("members").ToDictionary(member => member.Text("name"), member => member.Numbers("meter"));
        for (var slot = 0; slot < terms.Slots; slot++)
        {
            var demand = new Complex[feeder.Nodes];
            foreach (var (name, bus) in terms.Buses)
            {
                demand[bus!.Node] += meters[name][slot] / terms.SlotHours;
            }

            foreach (var (bus, energy) in terms.OtherLoads)
            {
                demand[bus.Node] += energy[slot] / terms.SlotHours;
            }

            newton.Solve(demand);
            Assert.All(
                feeder.Buses.Where(bus => bus.Kilovolts < 1),
                bus => Assert.InRange(newton.Voltages[bus.Node].Magnitude, terms.LeastVoltage - 1e-4, terms.MostVoltage + 1e-4));
            Assert.All(feeder.Branches, branch => Assert.InRange(Loading(branch, newton.Voltages), 0, 1.001));
        }

        Assert.Equal("withinLimits", result.GetProperty("network").Text("status"));
    }

    public static void AssertBooksBalance(JsonElement result)
    {
        var paid = result.Items("members").Sum(member => member.Number("payment"));
        Near(result.GetProperty("external").Number("cost"), paid, 1e-9);
        var network = result.GetProperty("network");
        Near(network.Number("collected"), network.Items("members").Sum(member => member.Number("refund")), 1e-9);
    }

    /// <summary>The share that a result wins of what the best welfare gains over the plans alone.</summary>
    public static double ShareOfSaving(JsonElement result, double bestWelfare)
    {
        var alone = -result.Items("members").Sum(member => member.Number("costAlone") + member.Number("discomfortAlone"));
        return (result.Number("welfare") - alone) / (bestWelfare - alone);
    }

    private static double Loading(Branch branch, Complex[] voltages) => Math.Max(
        branch.From.Current(voltages[branch.FromNode], voltages[branch.ToNode]).Magnitude / branch.From.Rating,
        branch.To.Current(voltages[branch.ToNode], voltages[branch.FromNode]).Magnitude / branch.To.Rating);
}
