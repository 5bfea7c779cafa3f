using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using static ClockExchange.Scenarios.ProductLayout;

namespace ClockExchange.Scenarios.Format;

/// <summary>The paper's prosumers that have a state of energy.</summary>
internal static class StoreTypes
{
    private static readonly Key Initial =
        Key.Number("initial", Units.Energy, Allowed.NotNegative, "The state before the first slot");
    private static readonly Key Worth = Key.Series("worth", Units.Price, Allowed.Any, "The value of a kWh bought");
    private static readonly Key Cost =
        Key.Series("cost", Units.Price, Allowed.Any, "The value given up with a kWh sold") with { Otherwise = "`worth`" };

    private static readonly Key Target =
        Key.Number("target", Units.Energy, Allowed.NotNegative, "The state that it would like", "`initial`");

    private static readonly Key Discomfort = Key.Number(
        "discomfort", Units.Curvature, Allowed.NotNegative, "Times the squared distance from `target`, lost in each slot", or: 0);

    public static ProsumerType Storage { get; } = new(
        ProsumerType.Table(
            "storage",
            Key.Series("capacity", Units.Energy, Allowed.NotNegative, "The greatest state at the end of a slot"),
            Key.Series("floor", Units.Energy, Allowed.NotNegative, "The least state at the end of a slot", or: 0),
            Initial,
            Key.Number("power", Units.Power, Allowed.NotNegative, "The most that it draws"),
            Key.Number(
                "dischargePower", Units.Power, Allowed.NotNegative, "The most that it feeds in; 0 for a heat pump", "`power`"),
            Key.Number(
                "efficiency", Units.None, Allowed.Efficiency, "The share kept on charging, and again on discharging", or: 1),
            Key.Series("pluggedIn", Units.None, Allowed.ZeroOrOne, "Whether it can trade", or: 1),
            Key.Series(
                "drain", Units.EnergyASlot, Allowed.Any, "What leaves without being sold: heat lost, or distance driven", or: 0),
            Worth,
            Cost,
            Key.Series("wear", Units.Price, Allowed.NotNegative, "The cost of a kWh through the meter, either way", or: 0),
            Target,
            Discomfort),
        ReadStorage);

    public static ProsumerType FlexibleEv { get; } = new(
        ProsumerType.Table(
            "flexibleEv",
            Key.Number("capacity", Units.Energy, Allowed.NotNegative, "The size of its battery"),
            Initial,
            Worth,
            Cost,
            Key.Series("curvature", Units.Curvature, Allowed.NotNegative, "Times the energy volume squared, taken from the value",
                or: 0),
            Key.Series(
                "flexibilityCost", Units.PowerPrice, Allowed.Any, "The value given up with a kW of flexibility sold", or: 0),
            Key.Series("flexibilityCurvature", Units.PowerCurvature, Allowed.NotNegative,
                "Times that volume squared, added to the cost", or: 0),
            Target with { Shape = Shape.Series },
            Discomfort with { Shape = Shape.Series }),
        ReadFlexibleEv);

    private static IDevice? ReadStorage(Section member, ProductLayout layout)
    {
        var horizon = layout.Horizon;
        var (initial, power, worth) = (member.Number("initial"), member.Number("power"), member.Series("worth", horizon));
        var terms = new StorageTerms
        {
            Initial = initial,
            Floor = member.Series("floor", horizon),
            Ceiling = member.Series("capacity", horizon),
            LeastFlow = 0 - (member.Number("dischargePower", power) * horizon.SlotHours),
            MostFlow = power * horizon.SlotHours,
            PluggedIn = Array.ConvertAll(member.Series("pluggedIn", horizon), plugged => plugged > 0),
            Efficiency = member.Number("efficiency"),
            Drain = member.Series("drain", horizon),
            ChargeWorth = worth,
            DischargeCost = member.Series("cost", horizon, worth),
            Wear = member.Series("wear", horizon),
            Target = member.Number("target", initial),
            Discomfort = member.Number("discomfort"),
        };
        member.Fields.RequireOrder("initial", [initial], "capacity", [terms.Ceiling.DefaultIfEmpty(initial).Max()]);
        return member.Build(layout, [Energy], () => new Storage(terms), "floor", "capacity");
    }

    private static IDevice? ReadFlexibleEv(Section member, ProductLayout layout)
    {
        var horizon = layout.Horizon;
        member.Needs(Flexibility, "type", layout);
        var (initial, worth) = (member.Number("initial"), member.Series("worth", horizon));
        var terms = new FlexibleEvTerms
        {
            Capacity = member.Number("capacity"),
            Initial = initial,
            SlotHours = horizon.SlotHours,
            ChargeWorth = worth,
            DischargeCost = member.Series("cost", horizon, worth),
            Curvature = member.Series("curvature", horizon),
            FlexibilityCost = member.Series("flexibilityCost", horizon),
            FlexibilityCurvature = member.Series("flexibilityCurvature", horizon),
            Target = member.Series("target", horizon, horizon.Always(initial)),
            Discomfort = member.Series("discomfort", horizon),
        };
        member.Fields.RequireOrder("initial", [initial], "capacity", [terms.Capacity]);
        return member.Build(layout, [Energy, Flexibility], () => new FlexibleEv(terms));
    }
}
