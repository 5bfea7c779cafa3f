using System.Text;
using ClockExchange.Network;
using ClockExchange.Network.Pandapower;
using ClockExchange.Series;

namespace ClockExchange.Tests.Network;

public sealed class PandapowerFileTests
{
    [Theory]
    [InlineData("example_2.4.0")]
    [InlineData("example_3.1.2")]
    public void Other_elements_are_refused_by_name(string name) =>
        Run.Of("flow", Repository.Shared($"networks/{name}.json"))
            .AssertRefused("gen 0 (Gas turbine)", "three-winding transformer", "shunt 0", "xward 1", "impedance 0");

    [Fact]
    public void An_unknown_element_is_refused_unless_it_is_out_of_service()
    {
        var text = Spur();
        text.Add("flywheel", new { bus = 2, in_service = false });
        Assert.Equal(Voltage(Spur()), Voltage(text));
        AssertRefused(text.Set("flywheel", 0, new { in_service = true }), "flywheel 0", "not supported");
    }

    [Theory]
    [InlineData("hv", null, 1 / 1.05)]
    [InlineData("lv", null, 1.05)]
    [InlineData("lv", "Ratio", 1.05)]
    [InlineData("hv", "Ideal", 1)]
    [InlineData("hv", "", 1)]
    public void A_tap_moves_the_unloaded_voltage(string side, string? type, double expected)
    {
        var text = new FeederText();
        text.Set("trafo", 0, new { tap_side = side, tap_pos = 3, tap_neutral = 1, tap_step_percent = 2.5 });
        if (type is not null)
        {
            text.Set("trafo", 0, new { tap_changer_type = type });
        }

        Near(expected, Voltage(text, bus: 1)!.Value, 1e-12);
        Assert.Equal(type == "" ? 1 : 0, text.Parse().Notes.Length);
    }

    [Fact]
    public void Parallel_and_scaling_equal_the_elements_written_out()
    {
        var brief = Spur().Set("line", 0, new { parallel = 2 }).Set("trafo", 0, new { parallel = 2 });
        brief.Set("load", 0, new { scaling = 3 });
        var full = Spur();
        full.Line(1, 2, 0.2);
        full.Transformer(0, 1, 400);
        full.Load(2, 100);
        full.Set("load", full.Load(2, 500), new { in_service = false });
        Near(Voltage(full)!.Value, Voltage(brief)!.Value, 1e-9);
        Near(Loading(full, BranchKind.Line)!.Value, Loading(brief, BranchKind.Line)!.Value, 1e-9);
        Near(Loading(full, BranchKind.Transformer)!.Value, Loading(brief, BranchKind.Transformer)!.Value, 1e-9);
    }

    [Fact]
    public void Derating_raises_the_loading() =>
        Near(2 * Loading(Spur(), BranchKind.Line)!.Value, Loading(Spur().Set("line", 0, new { df = 0.5 }), 0)!.Value, 1e-9);

    [Theory]
    [InlineData("l", 1, 0)]
    [InlineData("l", 2, 0)]
    [InlineData("t", 0, 0)]
    [InlineData("t", 1, 0)]
    public void An_open_switch_leaves_what_is_behind_it_dead(string et, int bus, int element)
    {
        var text = Spur();
        text.Add("switch", new { et, bus, element, closed = true });
        Assert.Equal(Voltage(Spur()), Voltage(text));
        Assert.Null(Voltage(text.Set("switch", 0, new { closed = false })));
    }

    [Theory]
    [InlineData("bus", 2)]
    [InlineData("line", 0)]
    [InlineData("trafo", 0)]
    public void What_is_out_of_service_carries_nothing(string table, int index) =>
        Assert.Null(Voltage(Spur().Set(table, index, new { in_service = false })));

    [Fact]
    public void A_switch_with_an_impedance_acts_as_a_line()
    {
        var text = Spur().Set("line", 0, new { length_km = 1, r_ohm_per_km = 0.04, x_ohm_per_km = 0.02 });
        var expected = Voltage(text)!.Value;
        text.Set("line", 0, new { in_service = false });
        text.Add("switch", new { et = "b", bus = 1, element = 2, closed = true, z_ohm = Math.Sqrt(0.002) });
        Near(expected, Voltage(text)!.Value, 1e-9);
    }

    [Fact]
    public void A_bad_value_is_refused_with_its_element_and_column()
    {
        AssertRefused(Spur().Set("line", 0, new { name = "Mill Lane", length_km = 0 }), "line 0 (Mill Lane)", "'length_km'");
        AssertRefused(Spur().Set("line", 0, new { to_bus = 9 }), "line 0", "'to_bus' is 9", "no such bus");
        AssertRefused(Spur().Set("line", 0, new { from_bus = 0 }), "line 0", "20 kV", "0.4 kV");
        AssertRefused(Spur().Set("trafo", 0, new { vkr_percent = 5 }), "trafo 0", "'vkr_percent'");
        AssertRefused(Spur().Set("trafo", 0, new { hv_bus = 1, lv_bus = 0 }), "trafo 0", "'vn_hv_kv'");
        AssertRefused(Spur().Set("trafo", 0, new { tap_dependency_table = true }), "trafo 0", "not supported");
        AssertRefused(Spur().Set("load", 0, new { p_mw = "much" }), "load 0", "'p_mw'");
        AssertRefused(Spur().Set("load", 0, new { const_z_percent = 50 }), "load 0", "depends on the voltage");
        AssertRefused(Spur().Set("load", 0, new { p_mw = 50 }), "no solution");
        AssertRefused(Spur().Set("ext_grid", 0, new { in_service = false }), "no external grid");
    }

    [Fact]
    public void Python_s_bare_NaN_is_a_missing_value()
    {
        var text = Spur().Set("bus", 2, new { name = "NaN \" NaN" }).ToString()
            .Replace("\"_object\":{", "\"_object\":{\"std_types\":{\"q\":NaN,\"r\":-Infinity},", StringComparison.Ordinal);
        Assert.Equal("NaN \" NaN", PandapowerFile.Parse("feeder.json", Encoding.UTF8.GetBytes(text)).Buses[2].Name);
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var meshed = Spur();
        for (var loop = 0; loop <= FeederLimits.Loops; loop++)
        {
            meshed.Line(1, 2, 1);
        }

        AssertRefused(meshed, "301 loops");
        AssertRefused(new string('[', FeederLimits.Depth + 1), "depth");
        AssertRefused(new string(',', FeederLimits.Values + 1), "limit of 5,000,000 values");
        var n = string.Join(',', Enumerable.Repeat(0, FeederLimits.Rows + 1));
        AssertRefused(
            $$$"""{"bus": {"_class": "DataFrame", "_object": "{\"columns\": [], \"index\": [{{{n}}}], \"data\": [{{{n}}}]}"}}""",
            "limit of 100,000 rows");
        AssertRefused("""{"bus": {"_class": "DataFrame", "_object": "\ud800"}}""", "not valid Unicode");
    }

    private static FeederText Spur()
    {
        var text = new FeederText();
        text.Load(text.Extend(1, 0.2), 50);
        return text;
    }

    private static double? Voltage(FeederText text, int bus = 2)
    {
        var feeder = text.Parse();
        return new StoredFlow(feeder).Voltage(feeder.Buses[bus]);
    }

    private static double? Loading(FeederText text, BranchKind kind)
    {
        var feeder = text.Parse();
        return new StoredFlow(feeder).Loading(feeder.Branches.First(branch => branch.Kind == kind));
    }

    private static void AssertRefused(object text, params string[] parts)
    {
        var bytes = Encoding.UTF8.GetBytes(text.ToString()!);
        var error = Assert.Throws<InputException>(() => new StoredFlow(PandapowerFile.Parse("feeder.json", bytes)));
        Assert.All(["feeder.json: ", .. parts], part => Assert.Contains(part, error.Message, StringComparison.Ordinal));
    }
}
