using System.Numerics;
using System.Text.Json;
using ClockExchange.Network;
using ClockExchange.Network.Flow;

namespace ClockExchange.Tests.Network;

public sealed class PowerFlowTests
{
    [Theory]
    [InlineData("kerber_dorfnetz")]
    [InlineData("cigre_lv")]
    [InlineData("simbench_rural1--0")]
    [InlineData("simbench_rural2--2")]
    [InlineData("simbench_semiurb4--2")]
    [InlineData("simbench_semiurb5--2")]
    [InlineData("lv_schutterwald")]
    public void Flow_matches_pandapower(string name)
    {
        var result = Run.Json("flow", Repository.Shared($"networks/{name}.json"));
        var check = JsonElement.Parse(File.ReadAllText(Repository.Shared($"networks/{name}.check.json")));
        Compare(check.GetProperty("res_bus"), "vm_pu", 1, result.Items("buses"), "voltage");
        Compare(check.GetProperty("res_line"), "loading_percent", 100, result.Items("lines"), "loading");
        Compare(check.GetProperty("res_trafo"), "loading_percent", 100, result.Items("transformers"), "loading");
    }

    [Fact]
    public void Single_phase_loads_are_balanced_with_a_warning()
    {
        var run = Run.Done("flow", Repository.Shared("networks/IEEE_European_LV_On_Peak_566.json"), "--json");
        Assert.Contains("spread evenly over the phases", run.Error, StringComparison.Ordinal);

        // The three phases take 57.6 kVA together, at 1.05 pu from 800 kVA. Losses add a percent or two.
        var lossless = 57.6 / 1.05 / 800;
        Assert.InRange(JsonElement.Parse(run.Output).Items("transformers")[0].Number("loading"), lossless, 1.03 * lossless);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Loops_and_several_infeeds_match_Newton_Raphson(int seed)
    {
        var feeder = Meshed(seed);
        var demand = new Complex[feeder.Nodes];
        foreach (var load in feeder.Loads)
        {
            demand[load.Node] += load.Power;
        }

        var newton = new NewtonRaphson(feeder);
        newton.Solve(demand);
        var flow = new StoredFlow(feeder);
        Assert.All(feeder.Buses, bus => Near(newton.Voltages[bus.Node].Magnitude, flow.Voltage(bus)!.Value, 1e-7));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void Slopes_match_finite_differences(int seed)
    {
        var feeder = Meshed(seed);
        var (circuit, flow) = Loaded(feeder);
        var power = new Complex(1, 0.3);
        var far = feeder.Buses[20].Node;
        Check(() => flow.Voltage(far), () => flow.DifferentiateVoltage(far));
        foreach (var branch in new[] { feeder.Branches[0], feeder.Branches[^1] })
        {
            Check(() => Math.Abs(flow.Loading(branch)), () => flow.DifferentiateLoading(branch));
        }

        void Check(Func<double> quantity, Action differentiate)
        {
            foreach (var node in feeder.Buses.Select(bus => bus.Node))
            {
                var below = Moved(node, -0.01, quantity);
                var above = Moved(node, 0.01, quantity);
                flow.Solve();
                differentiate();
                Near(1000 * (above - below) / 0.02, 1000 * flow.Slope(node, power), 2e-3);
            }
        }

        double Moved(int node, double by, Func<double> quantity)
        {
            flow.Demand[circuit.PositionOf(node)] += by * power;
            Assert.True(flow.Solve());
            flow.Demand[circuit.PositionOf(node)] -= by * power;
            return quantity();
        }
    }

    [Fact]
    public void A_warm_flow_allocates_nothing()
    {
        var feeder = Meshed(6);
        var (_, flow) = Loaded(feeder);
        Work();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Work();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void Work()
        {
            flow.Solve();
            flow.Loading(feeder.Branches[0]);
            flow.DifferentiateLoading(feeder.Branches[0]);
        }
    }

    private static (Circuit Circuit, PowerFlow Flow) Loaded(Feeder feeder)
    {
        var circuit = new Circuit(feeder, feeder.Supplied);
        var flow = new PowerFlow(circuit);
        foreach (var load in feeder.Loads)
        {
            flow.Demand[circuit.PositionOf(load.Node)] += load.Power;
        }

        return (circuit, flow);
    }

    /// <summary>Three streets with cross ties, and a second transformer on a grid of its own at another angle and tap.</summary>
    private static Feeder Meshed(int seed)
    {
        var random = new Random(seed);
        var text = FeederText.Village(3, 8, 250, 0.05, () => random.Next(-8, 22));
        for (var tie = 0; tie < 5; tie++)
        {
            text.Line(random.Next(2, 50), random.Next(2, 50), 0.1);
        }

        var grid = text.Add("bus", new { vn_kv = 20 });
        text.Add("ext_grid", new { bus = grid, vm_pu = 1.01, va_degree = 1 });
        text.Set(
            "trafo",
            text.Transformer(grid, 40, 160),
            new { tap_side = "lv", tap_pos = 1, tap_neutral = 0, tap_step_percent = 2.5, tap_step_degree = 20 });
        return text.Parse();
    }

    private static void Compare(JsonElement table, string column, double scale, JsonElement[] found, string field)
    {
        var position = Array.FindIndex(table.Items("columns"), each => each.GetString() == column);
        Assert.Equal(table.Numbers("index"), found.Select(element => element.Number("index")));
        foreach (var (row, element) in table.Items("data").Zip(found))
        {
            Assert.Equal(row[position].ValueKind, element.GetProperty(field).ValueKind);
            if (row[position].ValueKind == JsonValueKind.Number)
            {
                Near(row[position].GetDouble() / scale, element.Number(field), 1e-6, $"{field} of {element.Number("index")}");
            }
        }
    }
}
