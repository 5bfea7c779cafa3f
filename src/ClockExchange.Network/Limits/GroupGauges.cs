namespace ClockExchange.Network.Limits;

/// <summary>Reads the loading of limits that need no model: the members' summed power, without losses.</summary>
internal sealed class GroupGauges : IGauges
{
    private readonly NetworkTerms terms;
    private readonly int[][] groups;
    private readonly Complex[] directions;
    private readonly Complex[] sums;

    public GroupGauges(NetworkTerms terms, ImmutableArray<string> members)
    {
        this.terms = terms;
        var positions = members.Index().ToDictionary(member => member.Item, member => member.Index);
        groups = [.. terms.Groups.Select(group => group.Members.Where(positions.ContainsKey).Select(name => positions[name]))
            .Select(group => group.Order().ToArray())];
        directions = new Complex[members.Length];
        sums = new Complex[groups.Length];
        All =
        [
            .. terms.Groups.Select((group, g) => new Gauge(
                group.IsTransformer ? GaugeKind.Transformer : GaugeKind.Group, group.Label, -terms.MostLoading, terms.MostLoading)
            {
                Family = -1 - g,
            }),
        ];
    }

    public ImmutableArray<Gauge> All { get; }

    public void Read(int slot, ReadOnlySpan<double> meters, Span<double> values)
    {
        for (var g = 0; g < groups.Length; g++)
        {
            var other = terms.Groups[g].OtherLoad[slot];
            sums[g] = other * Powers.PerKilowattHour(terms, other);
            foreach (var member in groups[g])
            {
                directions[member] = Powers.PerKilowattHour(terms, meters[member]);
                sums[g] += meters[member] * directions[member];
            }

            values[g] = Signed(sums[g]) / terms.Groups[g].KilovoltAmperes;
        }
    }

    public void Differentiate(int gauge, Span<double> slopes)
    {
        var along = sums[gauge] == 0 ? 1 : sums[gauge] / Signed(sums[gauge]);
        foreach (var member in groups[gauge])
        {
            slopes[member] = (directions[member] * Complex.Conjugate(along)).Real / terms.Groups[gauge].KilovoltAmperes;
        }
    }

    private static double Signed(Complex power) => Math.CopySign(power.Magnitude, power.Real);
}
