using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;
using static ClockExchange.Scenarios.ProductLayout;

namespace ClockExchange.Scenarios.Format;

/// <summary>The paper's prosumers that store nothing.</summary>
internal static class TraderTypes
{
    private const string Standard = "standard";

    public static ProsumerType Consumer { get; } = new(
        ProsumerType.Table(
            "consumer",
            Key.Series("most", Units.EnergyASlot, Allowed.NotNegative, "The most that it buys, under all labels together"),
            Key.Series("least", Units.EnergyASlot, Allowed.NotNegative, "What it buys at any price", or: 0),
            Key.Series("worth", Units.Price, Allowed.Any, "The value of a kWh"),
            Key.Series(
                "curvature", Units.Curvature, Allowed.NotNegative, "Times the volume squared, taken from the value", or: 0),
            Key.Series("greenPremium", Units.Price, Allowed.NotNegative, "Added for each green kWh (ν)", or: 0),
            Key.Series("localPremium", Units.Price, Allowed.NotNegative, "Added for each local kWh (μ)", or: 0),
            Key.Series("balancePremium", Units.Price, Allowed.NotNegative, "Added for the lesser of green and local (ρ)", or: 0),
            Key.Series(
                "greenShare", Units.Money, Allowed.NotNegative, "Added in each slot, times green over all that it buys", or: 0)),
        ReadConsumer);

    public static ProsumerType Producer { get; } = new(
        ProsumerType.Table(
            "producer",
            Key.Series("most", Units.EnergyASlot, Allowed.NotNegative, "The most that it sells, under all labels together"),
            Key.Series("cost", Units.Price, Allowed.Any, "The value given up with a kWh sold", or: 0),
            Key.Series("curvature", Units.Curvature, Allowed.NotNegative, "Times the volume squared, added to the cost", or: 0),
            new("labels", Shape.Words, "The labels that it may sell under")
            {
                Choices = [Standard, Green, Local],
                Otherwise = "`[standard]`",
            }),
        ReadProducer);

    public static ProsumerType SwitchedLoad { get; } = new(
        ProsumerType.Table(
            "switchedLoad",
            Key.Number("power", Units.Power, Allowed.NotNegative, "What it draws when on"),
            Key.Series("worth", Units.Price, Allowed.Any, "The value of a kWh"),
            Key.Number("run", Units.Slots, Allowed.Counting(InputLimits.Slots), "How long it must be on without a break"),
            Key.Number(
                "first", Units.None, Allowed.Counting(InputLimits.Slots), "The first slot that this run may use, from 1", or: 1),
            Key.Number(
                "last", Units.None, Allowed.Counting(InputLimits.Slots), "The last slot that this run may use", "the last slot")),
        ReadSwitchedLoad);

    public static ProsumerType Dso { get; } = new(
        ProsumerType.Table(
            "dso",
            Key.Series("most", Units.Power, Allowed.NotNegative, "The most flexibility that it buys"),
            Key.Series("worth", Units.PowerPrice, Allowed.Any, "The value of a kW for one slot"),
            Key.Series(
                "curvature", Units.PowerCurvature, Allowed.NotNegative, "Times the volume squared, taken from the value", or: 0)),
        ReadDso);

    private static IDevice? ReadConsumer(Section member, ProductLayout layout)
    {
        var (least, most) = (Series("least"), Series("most"));
        var totals = Curve.Buying(least, most, Series("worth"), Series("curvature"));
        var (green, local, balance) =
            (Premium("greenPremium", Green), Premium("localPremium", Local), Premium("balancePremium", Green, Local));
        var share = Premium("greenShare", Green);
        member.Fields.RequireOrder("least", least, "most", most);
        var slot = Enumerable.Range(0, share.Length).FirstOrDefault(HasNoBestShare, -1);
        if (slot >= 0 && !member.Fields.IsWrong("greenShare") && !member.Fields.IsWrong("least"))
        {
            member.Fields.Reject(
                "greenShare",
                $"in slot {slot + 1} a trace of green would earn all of this, so no package is best; set 'least' above 0");
        }

        var tastes = share.Select((_, h) => new LabelTaste(green[h], local[h], balance[h], share[h]));
        return layout.Has(Green) || layout.Has(Local)
            ? member.Build(
                layout, [Energy, Green, Local], () => new LabelBuyer(totals, [.. tastes], layout.Has(Green), layout.Has(Local)))
            : member.Build(layout, [Energy], () => new CurvedTrader(totals));

        bool HasNoBestShare(int h) => share[h] > 0 && least[h] == 0 && most[h] > 0;

        double[] Series(string key) => member.Series(key, layout.Horizon);

        double[] Premium(string key, params string[] kinds)
        {
            var values = Series(key);
            var counts = values.Any(value => value != 0) && !member.Fields.IsWrong(key);
            Array.ForEach(counts ? kinds : [], kind => member.Needs(kind, key, layout));
            return values;
        }
    }

    private static IDevice? ReadProducer(Section member, ProductLayout layout)
    {
        var horizon = layout.Horizon;
        var totals =
            Curve.Selling(member.Series("most", horizon), member.Series("cost", horizon), member.Series("curvature", horizon));
        var labels = (member.Words("labels") ?? [Standard]).Select(label => label == Standard ? Energy : label).ToArray();
        Array.ForEach(labels, kind => member.Needs(kind, "labels", layout));

        // In the market's order, so that ties do not depend on how the list was written.
        return member.Build(
            layout, [.. layout.Kinds.Intersect(labels)], () => new LabelSeller(totals, labels.Distinct().Count()));
    }

    private static IDevice? ReadSwitchedLoad(Section member, ProductLayout layout)
    {
        var horizon = layout.Horizon;
        var (volume, worth) = (member.Number("power") * horizon.SlotHours, member.Series("worth", horizon));
        var (run, first, last) =
            ((int)member.Number("run"), (int)member.Number("first"), (int)member.Number("last", horizon.Slots));
        if (horizon.IsKnown && last > horizon.Slots && !member.Fields.IsWrong("last"))
        {
            member.Fields.Reject("last", $"the market ends with slot {horizon.Slots}, but this is {last}");
        }

        return member.Build(layout, [Energy], () => new SwitchedLoad(volume, worth, run, first - 1, last - 1), "run");
    }

    private static IDevice? ReadDso(Section member, ProductLayout layout)
    {
        var horizon = layout.Horizon;
        member.Needs(Flexibility, "type", layout);
        var curves = Curve.Buying(
            horizon.Always(0), member.Series("most", horizon), member.Series("worth", horizon),
            member.Series("curvature", horizon));
        return member.Build(layout, [Flexibility], () => new CurvedTrader(curves));
    }
}
