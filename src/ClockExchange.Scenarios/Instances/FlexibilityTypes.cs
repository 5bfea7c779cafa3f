using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>The authors' types for the joint market. Each device's products are energy and then flexibility.</summary>
internal static class FlexibilityTypes
{
    private const string FixEnergy = "fixener";
    private const string FixFlexibility = "fixflex";

    public static InstanceType Ev { get; } = Type(["s0", "su", "oppeprice", "alphae", "oppfprice", "alphaf"], ReadEv);

    public static InstanceType Dso { get; } = Type(["flexlimit", "oppfprice", "alphaf"], (fields, slots) =>
        Trader(fields, new Curve[slots], Buying(fields, slots, "flexlimit", "oppfprice", "alphaf")));

    public static InstanceType Consumer { get; } = Type(["consumption", "oppcprice", "alphae"], (fields, slots) =>
        Trader(fields, Buying(fields, slots, "consumption", "oppcprice", "alphae"), new Curve[slots]));

    public static InstanceType Renewable { get; } = Type(["generation", "oppdprice", "alphae"], (fields, slots) => Trader(
        fields,
        Curve.Selling(
            fields.List("generation", slots, Allowed.NotNegative), fields.List("oppdprice", slots, Allowed.Any),
            Curvature(fields, "alphae", slots)),
        new Curve[slots]));

    private static InstanceType Type(string[] keys, Func<Fields, int, Prosumers.IDevice?> read) =>
        new(["type", .. keys, FixEnergy, FixFlexibility], read, Joint: true);

    private static FlexibleEv? ReadEv(Fields fields, int slots)
    {
        var worth = fields.List("oppeprice", slots, Allowed.Any);
        var terms = new FlexibleEvTerms
        {
            Capacity = fields.Number("su", Allowed.NotNegative),
            Initial = fields.Number("s0", Allowed.NotNegative),
            SlotHours = 1,
            ChargeWorth = worth,
            DischargeCost = worth,
            Curvature = Curvature(fields, "alphae", slots),
            FlexibilityCost = fields.List("oppfprice", slots, Allowed.Any),
            FlexibilityCurvature = Curvature(fields, "alphaf", slots),
            Target = new double[slots],
            Discomfort = new double[slots],
            PinnedEnergy = Pins(fields, FixEnergy, slots, Allowed.Any),
            PinnedFlexibility = Pins(fields, FixFlexibility, slots, Allowed.NotPositive),
        };
        fields.RequireOrder("s0", [terms.Initial], "su", [terms.Capacity]);
        var blamed = terms.PinnedFlexibility is null ? FixEnergy : FixFlexibility;
        return fields.Build(() => new FlexibleEv(terms), blamed, blamed);
    }

    private static CurvedTrader? Trader(Fields fields, Curve[] energy, Curve[] flexibility)
    {
        Curve[] curves = [.. Pinned(fields, FixEnergy, energy), .. Pinned(fields, FixFlexibility, flexibility)];
        return fields.Failed ? null : new(curves);
    }

    private static Curve[] Buying(Fields fields, int slots, string most, string worth, string alpha) => Curve.Buying(
        new double[slots], fields.List(most, slots, Allowed.NotNegative), fields.List(worth, slots, Allowed.Any),
        Curvature(fields, alpha, slots));

    private static double[] Curvature(Fields fields, string key, int slots) =>
        Array.ConvertAll(fields.List(key, slots, Allowed.NotPositive), alpha => 0 - alpha);

    private static double[]? Pins(Fields fields, string key, int slots, Allowed allowed) =>
        fields[key] is null or Scalar { Text: null or "false" or "False" } ? null : fields.List(key, slots, allowed);

    private static Curve[] Pinned(Fields fields, string key, Curve[] curves)
    {
        if (Pins(fields, key, curves.Length, Allowed.Any) is not { } pins || fields.Failed)
        {
            return curves;
        }

        // Pins are often a solver's output, which keeps a limit only to within its tolerance.
        var limits = new CurvedTrader(curves).Limits;
        if (limits.FirstBreach(pins) is >= 0 and var h)
        {
            fields.Reject(key, Invariant(
                $"in slot {h + 1} the volume must be from {curves[h].Least} to {curves[h].Most}, but is {pins[h]}"));
        }

        return [.. curves.Zip(pins, (curve, pin) => curve with { Least = pin, Most = pin })];
    }
}
