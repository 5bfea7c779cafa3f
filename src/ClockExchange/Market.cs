namespace ClockExchange;

/// <summary>The products and the members of one auction.</summary>
public sealed class Market
{
    private readonly Dictionary<string, int> positions;

    /// <summary>Creates a market. The order of <paramref name="members"/> has no effect on any result.</summary>
    /// <exception cref="ArgumentException">A list is empty, a name repeats, or a member does not fit the products.</exception>
    public Market(IEnumerable<Product> products, IEnumerable<Member> members)
    {
        Products = [.. products];
        Members = [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];
        if (Products.IsEmpty || Members.IsEmpty)
        {
            throw new ArgumentException("A market needs at least one product and one member.");
        }

        if (Products.CountBy(product => product.Name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"The product {repeated} is listed twice.", nameof(products));
        }

        positions = new(Members.Length, StringComparer.Ordinal);
        var maxVolume = new double[Products.Length];
        var volumeRange = new double[Products.Length];
        foreach (var member in Members)
        {
            var (name, limits) = member;
            if (!positions.TryAdd(name, positions.Count))
            {
                throw new ArgumentException($"Two members are named '{name}'.", nameof(members));
            }

            if (limits.Least.Length != Products.Length)
            {
                throw new ArgumentException(
                    $"'{name}' has limits for {limits.Least.Length} products, but the market has {Products.Length}.",
                    nameof(members));
            }

            if (member.Alone is { } alone)
            {
                Check(member, alone.Package.AsSpan(), "planned");
            }

            for (var j = 0; j < Products.Length; j++)
            {
                maxVolume[j] += limits.Largest(j);
                volumeRange[j] += limits.Range(j);
            }
        }

        MaxVolume = [.. maxVolume];
        VolumeRange = [.. volumeRange];
    }

    /// <summary>The products, in the order of every price list and package.</summary>
    public ImmutableArray<Product> Products { get; }

    /// <summary>The members, sorted by name so that every sum is rounded alike.</summary>
    public ImmutableArray<Member> Members { get; }

    /// <summary>The largest imbalance that each product could have: the sum of the members' largest volumes.</summary>
    public ImmutableArray<double> MaxVolume { get; }

    /// <summary>For each product, the sum over members of most less least.</summary>
    internal ImmutableArray<double> VolumeRange { get; }

    /// <summary>On a network, what adds the meters' flows to the products; else null.</summary>
    internal Networks.Metering? Metering { get; init; }

    /// <summary>This market without the meters' flows.</summary>
    internal Market Plain => Metering?.Plain ?? this;

    /// <summary>The position of a member in <see cref="Members"/>.</summary>
    /// <exception cref="ArgumentException">No member has this name.</exception>
    public int IndexOf(string name) =>
        positions.TryGetValue(name, out var position) ? position : throw new ArgumentException($"No member is named '{name}'.");

    /// <summary>
    /// The mean over products of imbalance over <see cref="MaxVolume"/>. A product that nobody can trade adds 0.
    /// </summary>
    internal double ImbalanceIndex(ReadOnlySpan<double> excessDemand)
    {
        excessDemand = excessDemand[..Plain.Products.Length];
        var sum = 0.0;
        for (var j = 0; j < excessDemand.Length; j++)
        {
            // An answer may pass its limits by a rounding error, which a tiny limit would blow up.
            sum += MaxVolume[j] > 0 ? Math.Min(1, Math.Abs(excessDemand[j]) / MaxVolume[j]) : 0;
        }

        return sum / excessDemand.Length;
    }

    /// <exception cref="ArgumentException">The package has the wrong length, or is outside the member's limits.</exception>
    internal void Check(Member member, ReadOnlySpan<double> package, string verb)
    {
        var (name, limits) = member;
        if (package.Length != Products.Length)
        {
            throw new ArgumentException(
                $"'{name}' {verb} {package.Length} volumes, but the market has {Products.Length} products.");
        }

        if (limits.FirstBreach(package) is >= 0 and var j)
        {
            var range = Invariant($"{limits.Least[j]} to {limits.Most[j]}");
            throw new ArgumentException(
                Invariant($"'{name}' {verb} {package[j]} of {Products[j].Name}, outside its limits of {range}."));
        }
    }

    /// <summary>The nearest prices within the products' ranges.</summary>
    internal ImmutableArray<double> Project(ImmutableArray<double> prices) =>
        [.. prices.Select((price, j) => Products[j].PriceRange.Clamp(price))];
}
