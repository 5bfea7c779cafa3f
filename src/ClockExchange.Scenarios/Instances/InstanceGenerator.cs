using System.Globalization;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>Draws prosumers from the paper's distributions, as entries of the authors' format.</summary>
public sealed class InstanceGenerator
{
    private const double PriceDeviation = 80.0 / 3;
    private const double JointPriceDeviation = 4;

    private static readonly (string Name, Func<InstanceGenerator, MappingEntry[]> Draw)[] EnergyKinds =
    [
        ("HomeStorage", draw => draw.Storage(heatPump: false)),
        ("HeatPump", draw => draw.Storage(heatPump: true)),
        ("Wind", draw => [Type("ProsumerRenewable"), List("generation", draw.Volumes()), List("oppdprice", draw.Prices(16))]),
        ("Consumer", draw => [Type("ProsumerConsumer"), List("consumption", draw.Volumes()), List("oppcprice", draw.Prices(24))]),
        ("Switch", draw => draw.Switch()),
    ];

    private static readonly (string Name, Func<InstanceGenerator, MappingEntry[]> Draw)[] FlexibilityKinds =
    [
        ("EV", draw => draw.FlexibleEv()),
        ("DSO", draw => draw.Dso()),
        ("Wind", draw => draw.CurvedTrader("ProsumerRenewableFlex", "generation", "oppdprice", 40)),
        ("Consumer", draw => draw.CurvedTrader("ProsumerConsumerFlex", "consumption", "oppcprice", 50)),
        ("EV", draw => draw.FlexibleEv()),
        ("DSO", draw => draw.Dso()),
    ];

    private readonly SeededRandom random;
    private readonly int slots;

    private InstanceGenerator(SeededRandom random, int slots) => (this.random, this.slots) = (random, slots);

    /// <summary>An energy market with a fifth of each kind. With the same seed, a larger market holds a smaller one.</summary>
    public static IEnumerable<MappingEntry> Energy(int slots, int prosumers, long seed) => Draw(EnergyKinds, slots, prosumers, seed);

    public static Scenario EnergyMarket(int slots, int prosumers, long seed) =>
        InstanceReader.Read($"{slots} x {prosumers}, seed {seed}", Energy(slots, prosumers, seed));

    /// <summary>A joint market. Of every six prosumers two are EVs, two are DSOs, one has wind and one consumes.</summary>
    public static IEnumerable<MappingEntry> Flexibility(int slots, int prosumers, long seed) =>
        Draw(FlexibilityKinds, slots, prosumers, seed);

    public static Scenario FlexibilityMarket(int slots, int prosumers, long seed) =>
        InstanceReader.Read($"flexibility {slots} x {prosumers}, seed {seed}", Flexibility(slots, prosumers, seed));

    private static IEnumerable<MappingEntry> Draw(
        (string Name, Func<InstanceGenerator, MappingEntry[]> Draw)[] kinds, int slots, int prosumers, long seed) =>
        from kind in Enumerable.Range(0, prosumers).Select(i => kinds[i % kinds.Length]).GroupBy(kind => kind.Name)
        from member in kind.Index()
        let name = Invariant($"{kind.Key}{member.Index}")
        select new MappingEntry(0, name, new Mapping(0, member.Item.Draw(new(SeededRandom.For(seed, name), slots))));

    private static MappingEntry Type(string name) => new(0, "type", new Scalar(0, name));

    // Six decimals keep files small, and hide the last bit in which platforms' logarithms differ.
    private static MappingEntry Number(string key, double value) =>
        new(0, key, new Scalar(0, Math.Round(value, 6).ToString(CultureInfo.InvariantCulture)));

    private static MappingEntry List(string key, double[] values) =>
        new(0, key, new Numbers(0, Array.ConvertAll(values, value => Math.Round(value, 6))));

    private MappingEntry[] Storage(bool heatPump)
    {
        var size = Size();
        var power = random.Uniform(size / 5, size);
        var worth = Prices(40);
        return
        [
            Type("ProsumerStorage"),
            Number("s0", random.Uniform(0, size)),
            Number("sn", size / 2),
            Number("alpha", random.Uniform(0.1, 0.2)),
            Number("eta", heatPump ? random.Uniform(0.5, 0.7) : random.Uniform(0.85, 0.95)),
            Number("power_limit_up", power),
            Number("power_limit_down", heatPump ? 0 : -power),
            List("su", Always(size)),
            List("sl", Always(0)),
            List("gamma", Always(heatPump ? random.Uniform(size / 20, size / 10) : 0)),
            List("available", Always(1)),
            List("oppcprice", worth),
            List("oppdprice", Array.ConvertAll(worth, price => price - random.Uniform(0, 8))),
            List("beta", Always(heatPump ? 0 : random.Uniform(0, 0.4))),
        ];
    }

    private MappingEntry[] Switch()
    {
        var run = random.Integer(1, Math.Max(1, slots / 2));
        var first = random.Integer(1, slots - run + 1);
        return
        [
            Type("ProsumerSwitch"),
            Number("capacity", random.Uniform(5, 15)),
            List("oppcprice", Prices(24)),
            Number("tr", run),
            Number("tl", first),
            Number("tu", random.Integer(first + run - 1, slots)),
        ];
    }

    private MappingEntry[] FlexibleEv()
    {
        var size = Size();
        return
        [
            Type("ProsumerStorageFlex"),
            Number("su", size),
            Number("s0", random.Uniform(0, size)),
            List("oppeprice", Prices(50, JointPriceDeviation)),
            List("alphae", Between(-0.3, -0.1)),
            List("oppfprice", Prices(25, JointPriceDeviation)),
            List("alphaf", Between(-0.3, -0.1)),
        ];
    }

    private MappingEntry[] Dso() =>
    [
        Type("ProsumerDSO"),
        List("flexlimit", Between(5, 20)),
        List("oppfprice", Prices(40, JointPriceDeviation)),
        List("alphaf", Between(-1, -0.5)),
    ];

    private MappingEntry[] CurvedTrader(string type, string volume, string price, double mean) =>
        [Type(type), List(volume, Between(5, 50)), List(price, Prices(mean, JointPriceDeviation)), List(
            "alphae", Between(-0.3, -0.1))];

    private double Size() => random.Uniform(5, 50);

    private double[] Volumes() => Between(0, Size());

    private double[] Between(double from, double to) => EachSlot(() => random.Uniform(from, to));

    private double[] Prices(double mean, double deviation = PriceDeviation) => EachSlot(() => random.Normal(mean, deviation));

    private double[] Always(double value) => EachSlot(() => value);

    private double[] EachSlot(Func<double> draw) => [.. Enumerable.Range(0, slots).Select(_ => draw())];
}
