namespace ClockExchange.Networks;

/// <summary>
/// Puts a market on a network. The flow through the meter becomes one more kind of product, after all others, which the grid
/// gives for nothing and each member is asked at the price of its place. Answers then reveal values just as they do without it.
/// </summary>
internal sealed class Metering
{
    /// <summary>The positions of the products that flow through a meter.</summary>
    private readonly int[] carried;

    /// <summary>For each slot, the first of those, whose tariff is that of a member's supplier.</summary>
    private readonly int?[] supplied;

    /// <exception cref="ArgumentException">The network has other members than the market.</exception>
    public Metering(Market plain, INetwork network)
    {
        if (!network.Members.SequenceEqual(plain.Members.Select(member => member.Name)))
        {
            throw new ArgumentException("The network must list the market's members, in the ordinal order of their names.");
        }

        Plain = plain;
        Network = network;
        Slots = plain.Products.Max(product => product.Slot) + 1;
        carried = [.. Enumerable.Range(0, First).Where(j => network.Carries(plain.Products[j].Kind))];
        var bySlot = carried.ToLookup(j => plain.Products[j].Slot, j => (int?)j);
        supplied = [.. Enumerable.Range(0, Slots).Select(slot => bySlot[slot].FirstOrDefault())];
        var kind = UnusedKind(plain);
        var meters = Enumerable.Range(0, Slots).Select(slot => new Product(kind, slot, default));
        Market = new([.. plain.Products, .. meters], plain.Members.Select(WithMeter)) { Metering = this };
    }

    /// <summary>The market of what is traded.</summary>
    public Market Plain { get; }

    /// <summary>The same with the meters' flows.</summary>
    public Market Market { get; }

    public INetwork Network { get; }

    public int Slots { get; }

    /// <inheritdoc cref="carried"/>
    public IReadOnlyList<int> Carried => carried;

    /// <summary>The position of the flow in the first slot.</summary>
    public int First => Plain.Products.Length;

    /// <summary>The flow that a member's plan alone has, or none if it has no such plan.</summary>
    public ReadOnlySpan<double> FlowAlone(int member) =>
        Market.Members[member].Alone is { } alone ? alone.Package.AsSpan()[First..] : new double[Slots];

    /// <summary>The flow of a member that trades all of it.</summary>
    public double[] FlowOf(ReadOnlySpan<double> package)
    {
        var flow = new double[Slots];
        foreach (var j in carried)
        {
            flow[Plain.Products[j].Slot] += package[j];
        }

        return flow;
    }

    /// <summary>The products' prices with the network's added, from the prices of <see cref="Market"/>.</summary>
    public double[] AllIn(ReadOnlySpan<double> prices)
    {
        var allIn = prices[..First].ToArray();
        foreach (var j in carried)
        {
            allIn[j] += prices[First + Plain.Products[j].Slot];
        }

        return allIn;
    }

    /// <summary>What a member's supplier charges for the part of its meter's flow that a package of <see cref="Market"/> leaves.</summary>
    public double SupplierCost(PlanAlone alone, ReadOnlySpan<double> package)
    {
        var cost = 0.0;
        var traded = FlowOf(package);
        for (var slot = 0; slot < Slots; slot++)
        {
            var rest = package[First + slot] - traded[slot];
            cost += supplied[slot] is { } j ? rest * alone.Tariff[j].GridPrice(rest) : 0;
        }

        return cost;
    }

    /// <summary>A bidder of the plain market as one of <see cref="Market"/>.</summary>
    public IBidder Seat(IBidder bidder) => new SeatedBidder(this, bidder, Market.Members[Market.IndexOf(bidder.Name)]);

    /// <summary>A package of the plain market with its flow. Rounding may have taken the flow past a limit, so it is held there.</summary>
    public double[] Join(int member, ReadOnlySpan<double> package, double[] flow) => Join(Market.Members[member].Limits, package, flow);

    private static double[] Join(VolumeLimits limits, ReadOnlySpan<double> package, double[] flow)
    {
        var first = package.Length;
        return [.. package, .. flow.Select((volume, slot) => Math.Clamp(volume, limits.Least[first + slot], limits.Most[first + slot]))];
    }

    private static string UnusedKind(Market plain)
    {
        var kind = "meter";
        while (plain.Products.Any(product => product.Kind == kind))
        {
            kind += "'";
        }

        return kind;
    }

    private Member WithMeter(Member member)
    {
        var least = member.Limits.Least.AsSpan();
        var most = member.Limits.Most.AsSpan();
        var limits = new VolumeLimits([.. least, .. FlowOf(least)], [.. most, .. FlowOf(most)]);
        return member with
        {
            Limits = limits,
            Alone = member.Alone is { } alone
                ? new(Join(limits, alone.Package.AsSpan(), FlowOf(alone.Package.AsSpan())), [.. alone.Tariff, .. new PriceBand[Slots]])
                {
                    Gap = alone.Gap,
                }
                : null,
        };
    }

    private sealed class SeatedBidder(Metering metering, IBidder bidder, Member member) : IBidder
    {
        public string Name => member.Name;

        public VolumeLimits Limits => member.Limits;

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) => Answer(new Quote([.. prices]), package);

        public double Answer(Quote quote, Span<double> package)
        {
            var first = metering.First;
            if (bidder is IMeteredBidder metered)
            {
                var networkPrices = quote.Above.AsSpan()[first..];
                return metered.Answer(Traded(quote, prices => prices[..first]), networkPrices, package[..first], package[first..]);
            }

            var gap = bidder.Answer(Traded(quote, prices => [.. metering.AllIn(prices.AsSpan())]), package[..first]);
            metering.FlowOf(package).CopyTo(package[first..]);
            return gap;
        }

        private Quote Traded(Quote quote, Func<ImmutableArray<double>, ImmutableArray<double>> restate) => quote.IsStepped
            ? new(quote.Target[..metering.First], restate(quote.Below), restate(quote.Above))
            : new(restate(quote.Above));
    }
}
