using ClockExchange.Prosumers.Paper;

namespace ClockExchange.Tests.Prosumers;

/// <summary>Draws the paper's energy devices and prices, with their hard corners far more common than in its markets.</summary>
internal sealed class RandomDevices(SeededRandom random, int slots)
{
    /// <summary>Whole prices from a short range make ties common.</summary>
    private readonly bool coarse = random.Uniform(0, 1) < 0.4;

    public double[] Prices() => Chance(0.1) ? new double[slots] : Each(Price);

    public SlotTrader Trader() => Chance(0.5) ? SlotTrader.Buyer(Volumes(), Prices()) : SlotTrader.Seller(Volumes(), Prices());

    public SwitchedLoad Switch()
    {
        var run = random.Integer(1, slots);
        var first = random.Integer(0, slots - run);
        return new(random.Uniform(0, 15), Prices(), run, first, random.Integer(first + run - 1, slots - 1));
    }

    /// <summary>A store whose limits are laid round a path that it can take, and here and there pinned to it.</summary>
    public Storage Storage(bool discomfort = true)
    {
        var (power, efficiency, pinning) =
            (random.Uniform(1, 20), Chance(0.25) ? 1 : random.Uniform(0.5, 0.99), Chance(0.3) ? 0.3 : 0);
        var (least, initial, unplugs) = (Chance(0.25) ? 0 : -power, random.Uniform(0, 30), Chance(0.4));
        bool[] plugged = [.. Enumerable.Range(0, slots).Select(_ => !unplugs || Chance(0.7))];
        var drain = Chance(0.5) ? new double[slots] : Each(() => random.Uniform(0, power / 4));
        var (path, state) = (new double[slots], initial);
        for (var h = 0; h < slots; h++)
        {
            var flow = !plugged[h] ? 0 : Chance(0.2) ? power : random.Uniform(least, state < 15 ? power : power / 4);
            path[h] = state += (flow > 0 ? flow * efficiency : flow / efficiency) - drain[h];
        }

        double Room() => Chance(pinning) ? 0 : random.Uniform(0, 20);
        return new(new()
        {
            Initial = initial,
            Floor = [.. path.Select(each => each - Room())],
            Ceiling = [.. path.Select(each => each + Room())],
            LeastFlow = least,
            MostFlow = power,
            PluggedIn = plugged,
            Efficiency = efficiency,
            Drain = drain,
            ChargeWorth = Prices(),
            DischargeCost = Prices(),
            Wear = Chance(0.5) ? new double[slots] : Each(() => random.Uniform(0, 1)),
            Target = random.Uniform(0, 30),
            Discomfort = discomfort && Chance(0.6) ? random.Uniform(0, 0.3) : 0,
        });
    }

    private bool Chance(double share) => random.Uniform(0, 1) < share;

    private double Price() => coarse ? 10 * random.Integer(-1, 3) : random.Normal(25, 30);

    private double[] Volumes() => Each(() => Chance(0.2) ? 0 : random.Uniform(0, 50));

    private double[] Each(Func<double> draw) => [.. Enumerable.Range(0, slots).Select(_ => draw())];
}
