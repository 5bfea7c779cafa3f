using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>A prosumer type of the authors' format: its keys, and how they become a device.</summary>
/// <param name="Keys">Every key that it takes.</param>
/// <param name="Read">Takes the fields and the number of slots. It returns null after recording a problem.</param>
/// <param name="Joint">Whether its device has flexibility products after its energy products.</param>
internal sealed record InstanceType(string[] Keys, Func<Fields, int, IDevice?> Read, bool Joint = false);

internal static class InstanceTypes
{
    public static IReadOnlyDictionary<string, InstanceType> All { get; } = new Dictionary<string, InstanceType>
    {
        ["ProsumerConsumer"] = new(["type", "consumption", "oppcprice"], Consumer),
        ["ProsumerRenewable"] = new(["type", "generation", "oppdprice"], Renewable),
        ["ProsumerSwitch"] = new(["type", "capacity", "oppcprice", "tr", "tl", "tu"], Switch),
        ["ProsumerStorage"] = new(
            [
                "type", "s0", "sn", "alpha", "eta", "power_limit_up", "power_limit_down",
                "su", "sl", "gamma", "available", "oppcprice", "oppdprice", "beta",
            ],
            Storage),
        ["ProsumerStorageFlex"] = FlexibilityTypes.Ev,
        ["ProsumerDSO"] = FlexibilityTypes.Dso,
        ["ProsumerConsumerFlex"] = FlexibilityTypes.Consumer,
        ["ProsumerRenewableFlex"] = FlexibilityTypes.Renewable,
    };

    public static string[] Names { get; } = [.. All.Keys];

    private static SlotTrader? Consumer(Fields fields, int slots)
    {
        var (most, worth) =
            (fields.List("consumption", slots, Allowed.NotNegative), fields.List("oppcprice", slots, Allowed.Any));
        return fields.Failed ? null : SlotTrader.Buyer(most, worth);
    }

    private static SlotTrader? Renewable(Fields fields, int slots)
    {
        var (most, cost) = (fields.List("generation", slots, Allowed.NotNegative), fields.List("oppdprice", slots, Allowed.Any));
        return fields.Failed ? null : SlotTrader.Seller(most, cost);
    }

    private static SwitchedLoad? Switch(Fields fields, int slots)
    {
        var (volume, worth) = (fields.Number("capacity", Allowed.NotNegative), fields.List("oppcprice", slots, Allowed.Any));
        var (run, first, last) = (Slot("tr"), Slot("tl"), Slot("tu"));
        return fields.Build(() => new SwitchedLoad(volume, worth, run, first - 1, last - 1), "tr", "tr");

        int Slot(string key) => (int)fields.Number(key, Allowed.Counting(slots));
    }

    private static Storage? Storage(Fields fields, int slots)
    {
        var (target, discomfort) = (fields.Number("sn", Allowed.Any), fields.Number("alpha", Allowed.NotNegative));
        var terms = new StorageTerms
        {
            Initial = fields.Number("s0", Allowed.Any),
            Floor = fields.List("sl", slots, Allowed.Any),
            Ceiling = fields.List("su", slots, Allowed.Any),
            LeastFlow = fields.Number("power_limit_down", Allowed.NotPositive),
            MostFlow = fields.Number("power_limit_up", Allowed.NotNegative),
            PluggedIn = Array.ConvertAll(fields.List("available", slots, Allowed.ZeroOrOne), available => available > 0),
            Efficiency = fields.Number("eta", Allowed.Efficiency),
            Drain = fields.List("gamma", slots, Allowed.Any),
            ChargeWorth = fields.List("oppcprice", slots, Allowed.Any),
            DischargeCost = fields.List("oppdprice", slots, Allowed.Any),
            Wear = fields.List("beta", slots, Allowed.Any),
            Target = Math.Max(0, target),
            Discomfort = target < 0 ? 0 : discomfort,
        };
        return fields.Build(() => new Storage(terms), "sl", "su");
    }
}
