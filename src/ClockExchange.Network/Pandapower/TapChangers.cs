namespace ClockExchange.Network.Pandapower;

/// <summary>What a transformer's taps, at their stored positions, do to its windings.</summary>
internal static class TapChangers
{
    /// <summary>Real taps move a winding by a tenth or so.</summary>
    private const double MostChange = 0.5;

    /// <summary>The factor on the rated voltage of the side <c>hv</c> or <c>lv</c>.</summary>
    public static Complex Factor(ElementRow transformer, string side) =>
        Factor(transformer, "tap", side) * Factor(transformer, "tap2", side);

    /// <summary>Whether a tap is off its neutral position to no effect, as in pandapower 3 if it has no type.</summary>
    public static bool IsIgnored(ElementRow transformer) => Steps(transformer, "tap") != 0 && Type(transformer, "tap") is null;

    private static Complex Factor(ElementRow transformer, string tap, string side)
    {
        if (transformer.Flag("tap_dependency_table", absent: false) || transformer.Flag("tap_dependent_impedance", absent: false))
        {
            throw transformer.Problem("its values follow a table of tap positions, which is not supported");
        }

        var steps = Steps(transformer, tap);
        if (steps == 0 || Side(transformer, tap) != side)
        {
            return 1;
        }

        var change = steps * transformer.Number($"{tap}_step_percent", absent: 0) / 100;
        var angle = double.DegreesToRadians(transformer.Number($"{tap}_step_degree", absent: 0));
        if (Math.Abs(change) > MostChange)
        {
            throw transformer.Problem(Invariant($"'{tap}_pos' would change its voltage by {100 * change:G4}%"));
        }

        return Type(transformer, tap) switch
        {
            null => 1,
            "Ratio" or "Symmetrical" => 1 + Complex.FromPolarCoordinates(change, angle),
            "Ideal" => Complex.FromPolarCoordinates(1, angle != 0 ? steps * angle : 2 * Math.Asin(change / 2)),
            _ => throw transformer.Problem($"a tap changer of type {transformer.Shown($"{tap}_changer_type")} is not supported"),
        };
    }

    private static double Steps(ElementRow transformer, string tap) =>
        transformer.OptionalNumber($"{tap}_pos") is { } position && transformer.OptionalNumber($"{tap}_neutral") is { } neutral
            ? position - neutral
            : 0;

    private static string? Side(ElementRow transformer, string tap) => transformer.Text($"{tap}_side") switch
    {
        null or "" => null,
        ("hv" or "lv") and var side => side,
        _ => throw transformer.Problem($"'{tap}_side' must be hv or lv, but is {transformer.Shown($"{tap}_side")}"),
    };

    /// <summary>Version 3 names the type. Version 2 only flags a phase shifter.</summary>
    private static string? Type(ElementRow transformer, string tap)
    {
        if (transformer.HasColumn($"{tap}_changer_type"))
        {
            return transformer.Text($"{tap}_changer_type") is { Length: > 0 } type ? type : null;
        }

        return transformer.Flag($"{tap}_phase_shifter", absent: false) ? "Ideal" : "Ratio";
    }
}
