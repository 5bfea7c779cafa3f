using System.Globalization;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>Draws prosumers from the paper's distributions, as entries of the authors' format.</summary>
internal sealed class InstanceGenerator
{
    private const double PriceDeviation = 80.0 / 3;

    private static readonly (string Name, Func<InstanceGenerator, Entry[]> Draw)[] EnergyKinds =
    [
        ("HomeStorage", draw => draw.Storage(heatPump: false)),
        ("HeatPump", draw => draw.Storage(heatPump: true)),
        ("Wind", draw => [Type("ProsumerRenewable"), List("generation", draw.Volumes()), List("oppdprice", draw.Prices(16))]),
        ("Consumer", draw => [Type("ProsumerConsumer"), List("consumption", draw.Volumes()), List("oppcprice", draw.Prices(24))]),
        ("Switch", draw => draw.Switch()),
    ];

    private readonly SeededRandom random;
    private readonly int slots;

    private InstanceGenerator(SeededRandom random, int slots) => (this.random, this.slots) = (random, slots);

    /// <summary>An energy market with a fifth of each kind. With the same seed, a larger market holds a smaller one.</summary>
    public static IEnumerable<Entry> Energy(int slots, int prosumers, long seed) => Draw(EnergyKinds, slots, prosumers, seed);

    public static Scenario EnergyMarket(int slots, int prosumers, long seed) =>
        InstanceReader.Read($"{slots} x {prosumers}, seed {seed}", Energy(slots, prosumers, seed));

    private static IEnumerable<Entry> Draw((string Name, Func<InstanceGenerator, Entry[]> Draw)[] kinds, int slots, int prosumers, long seed) =>
        from kind in kinds.Index()
        from number in Enumerable.Range(0, (prosumers + kinds.Length - 1 - kind.Index) / kinds.Length)
        let name = Invariant($"{kind.Item.Name}{number}")
        select new Entry(0, name, new Mapping(0, kind.Item.Draw(new(SeededRandom.For(seed, name), slots))));

    private static Entry Type(string name) => new(0, "type", new Scalar(0, name));

    // Six decimals keep files small, and hide the last bit in which platforms' logarithms differ.
    private static Entry Number(string key, double value) =>
        new(0, key, new Scalar(0, Math.Round(value, 6).ToString(CultureInfo.InvariantCulture)));

    private static Entry List(string key, double[] values) => new(0, key, new Numbers(0, Array.ConvertAll(values, value => Math.Round(value, 6))));

    private Entry[] Storage(bool heatPump)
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

    private Entry[] Switch()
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

    private double Size() => random.Uniform(5, 50);

    private double[] Volumes()
    {
        var size = Size();
        return EachSlot(() => random.Uniform(0, size));
    }

    private double[] Prices(double mean) => EachSlot(() => random.Normal(mean, PriceDeviation));

    private double[] Always(double value) => EachSlot(() => value);

    private double[] EachSlot(Func<double> draw) => [.. Enumerable.Range(0, slots).Select(_ => draw())];
}
