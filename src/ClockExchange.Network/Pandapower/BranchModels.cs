namespace ClockExchange.Network.Pandapower;

/// <summary>The equivalent circuits of pandapower's branches, per unit of 1 kVA and of each bus's rated voltage.</summary>
internal static class BranchModels
{
    /// <summary>The ratio of resistance to reactance that pandapower gives a switch.</summary>
    private const double SwitchRatio = 2;

    /// <summary>A tenth of a millimetre of thick cable has more. Below it, rounding would swamp the branch's current.</summary>
    private const double LeastImpedance = 1e-12;

    /// <summary>How far a winding's rating may lie from its bus's before the two must have been mixed up.</summary>
    private const double MostMismatch = 2;

    /// <summary>A π: the series impedance, with half of the shunt admittance at each end.</summary>
    public static (BranchEnd From, BranchEnd To) Line(ElementRow line, Bus from, Bus to, double hertz)
    {
        var length = line.Positive("length_km");
        var parallel = line.Positive("parallel", absent: 1);
        var ohms = new Complex(line.NotNegative("r_ohm_per_km"), line.NotNegative("x_ohm_per_km")) * length / parallel;
        var conductance = 1e-6 * line.NotNegative("g_us_per_km", absent: 0);
        var susceptance = 2e-9 * Math.PI * hertz * line.NotNegative("c_nf_per_km", absent: 0);
        var shunt = new Complex(conductance, susceptance) * length * parallel * BaseOhms(from);
        var series = Admittance(line, ohms / BaseOhms(from));
        var amperes = 1000 * line.Positive("max_i_ka", double.PositiveInfinity) * line.Positive("df", absent: 1) * parallel;
        return (End(from), End(to));

        BranchEnd End(Bus bus) => new(series + (shunt / 2), -series, Math.Sqrt(3) * bus.Kilovolts * amperes);
    }

    public static (BranchEnd From, BranchEnd To) Switch(ElementRow row, Bus from)
    {
        var ohms = Complex.FromPolarCoordinates(row.Positive("z_ohm"), Math.Atan2(1, SwitchRatio));
        var series = Admittance(row, ohms / BaseOhms(from));
        var end = new BranchEnd(series, -series, double.PositiveInfinity);
        return (end, end);
    }

    /// <summary>An ideal transformer on the high side, then a T: the leakage on both sides of the magnetising branch.</summary>
    public static (BranchEnd From, BranchEnd To) Transformer(ElementRow transformer, Bus high, Bus low)
    {
        var ratedHigh = Winding(transformer, "vn_hv_kv", high);
        var ratedLow = Winding(transformer, "vn_lv_kv", low);
        var tappedLow = ratedLow * TapChangers.Factor(transformer, "lv");
        var shift = Complex.FromPolarCoordinates(1, double.DegreesToRadians(transformer.Number("shift_degree", absent: 0)));
        var ratio = ratedHigh * TapChangers.Factor(transformer, "hv") / tappedLow * shift;

        var each = 1000 * transformer.Positive("sn_mva");
        var total = each * transformer.Positive("parallel", absent: 1);
        var ownBase = tappedLow.Magnitude * tappedLow.Magnitude / total;
        var leakage = ShortCircuit(transformer) * ownBase;
        var magnetising = OpenCircuit(transformer, each) / ownBase;
        var highSide = new Complex(
            leakage.Real * Share(transformer, "leakage_resistance_ratio_hv"),
            leakage.Imaginary * Share(transformer, "leakage_reactance_ratio_hv"));
        var lowSide = leakage - highSide;
        var series = Admittance(transformer, leakage + (highSide * lowSide * magnetising));

        var rating = total * transformer.Positive("df", absent: 1);
        var squared = ratio.Magnitude * ratio.Magnitude;
        return (
            new(series * (1 + (lowSide * magnetising)) / squared, -series / Complex.Conjugate(ratio), rating / ratedHigh),
            new(series * (1 + (highSide * magnetising)), -series / ratio, rating / ratedLow));
    }

    private static double BaseOhms(Bus bus) => 1000 * bus.Kilovolts * bus.Kilovolts;

    private static Complex Admittance(ElementRow row, Complex impedance) => impedance.Magnitude >= LeastImpedance
        ? 1 / impedance
        : throw row.Problem("it has next to no impedance. Join its buses by a closed switch without one");

    /// <summary>A winding's rated voltage, per unit of its bus's.</summary>
    private static double Winding(ElementRow transformer, string column, Bus bus) =>
        transformer.Positive(column) / bus.Kilovolts is > 1 / MostMismatch and < MostMismatch and var rated
            ? rated
            : throw transformer.Problem(
                Invariant($"'{column}' is {transformer.Shown(column)}, but that side is on {bus.Label} of {bus.Kilovolts} kV"));

    private static Complex ShortCircuit(ElementRow transformer)
    {
        var whole = transformer.Positive("vk_percent") / 100;
        var real = transformer.NotNegative("vkr_percent") / 100;
        return real <= whole
            ? new(real, Math.Sqrt((whole * whole) - (real * real)))
            : throw transformer.Problem("'vkr_percent' is above 'vk_percent', of which it is a part");
    }

    private static Complex OpenCircuit(ElementRow transformer, double kilovoltAmperes)
    {
        var whole = transformer.NotNegative("i0_percent", absent: 0) / 100;
        var real = transformer.NotNegative("pfe_kw", absent: 0) / kilovoltAmperes;
        return new(real, -Math.Sqrt(Math.Max(0, (whole * whole) - (real * real))));
    }

    private static double Share(ElementRow transformer, string column) =>
        transformer.NotNegative(column, absent: 0.5) is <= 1 and var share
            ? share
            : throw transformer.Problem($"'{column}' must be at most 1, but is {transformer.Shown(column)}");
}
