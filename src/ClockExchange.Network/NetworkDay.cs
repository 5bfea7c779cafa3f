using ClockExchange.Network.Limits;
using ClockExchange.Network.Margins;
using ClockExchange.Networks;

namespace ClockExchange.Network;

/// <summary>A network's limits on one day, for an auction and for checking meters. It serves one thread.</summary>
/// <remarks>A limit's number is twice its gauge's position, plus 1 for the upper end of the band.</remarks>
public sealed class NetworkDay : INetwork
{
    private readonly GroupGauges groups;
    private readonly FeederGauges? feeder;
    private readonly double[] values;
    private readonly Margin?[] margins;

    /// <summary>For each limit, how far the meters last assessed are past it and its margin.</summary>
    private readonly double[] excesses;

    /// <param name="terms">The network.</param>
    /// <param name="members">Who takes part. One that the terms do not name has no meter, as the operator has none.</param>
    public NetworkDay(NetworkTerms terms, IEnumerable<string> members)
    {
        Terms = terms;
        Members = [.. members.Order(StringComparer.Ordinal)];
        groups = new(terms, Members);
        feeder = terms.Feeder is null ? null : new(terms, terms.Feeder, Members);
        Gauges = [.. groups.All, .. feeder?.All ?? []];
        values = new double[Gauges.Length];
        excesses = new double[2 * Gauges.Length];
        margins = new Margin?[Gauges.Length];
        var families = Gauge.Families(Gauges);
        foreach (var margin in terms.Margins)
        {
            foreach (var gauge in families[margin.Element])
            {
                margins[gauge] = margin;
            }
        }
    }

    public NetworkTerms Terms { get; }

    public ImmutableArray<string> Members { get; }

    public ImmutableArray<Gauge> Gauges { get; }

    public bool Carries(string kind) => NetworkTerms.Carries(kind);

    /// <summary>What the gauges show all day.</summary>
    /// <param name="meterOf">Gives the net kWh of the member with this name in each slot.</param>
    public NetworkState Read(Func<string, IReadOnlyList<double>> meterOf)
    {
        var meters = Members.Select(meterOf).ToList();
        var readings = new double[Terms.Slots][];
        for (var slot = 0; slot < readings.Length; slot++)
        {
            Read(slot, [.. meters.Select(meter => meter[slot])]);
            readings[slot] = [.. values];
        }

        return new(Gauges, readings, Terms.SlotHours);
    }

    public IReadOnlyList<LimitTangent> Assess(int slot, ReadOnlySpan<double> meters, IReadOnlyCollection<int> watched)
    {
        Read(slot, meters);
        var worst = new Dictionary<(GaugeKind Kind, int Family, bool Upper), int>();
        for (var limit = 0; limit < excesses.Length; limit++)
        {
            excesses[limit] = Excess(slot, limit);
            if (excesses[limit] is > 0 and var excess)
            {
                var family = (Gauges[limit / 2].Kind, Gauges[limit / 2].Family, IsUpper(limit));
                if (!worst.TryGetValue(family, out var rival) || excess > excesses[rival])
                {
                    worst[family] = limit;
                }
            }
        }

        return [.. watched.Union(worst.Values).Order().Select(Tangent)];
    }

    private static bool IsUpper(int limit) => limit % 2 == 1;

    private void Read(int slot, ReadOnlySpan<double> meters)
    {
        groups.Read(slot, meters, values);
        feeder?.Read(slot, meters, values.AsSpan(groups.All.Length));
    }

    private double Excess(int slot, int limit)
    {
        var gauge = limit / 2;
        var value = values[gauge];
        if (margins[gauge] is { } margin)
        {
            value += IsUpper(limit) ? margin.Above[slot] : -margin.Below[slot];
        }

        return Gauges[gauge].Excess(value, IsUpper(limit));
    }

    private LimitTangent Tangent(int limit)
    {
        var gauge = limit / 2;
        var slopes = new double[Members.Length];
        if (gauge < groups.All.Length)
        {
            groups.Differentiate(gauge, slopes);
        }
        else
        {
            feeder!.Differentiate(gauge - groups.All.Length, slopes);
        }

        var factor = IsUpper(limit) ? Gauges[gauge].Weight : -Gauges[gauge].Weight;
        return new(limit, excesses[limit], [.. slopes.Select(slope => factor * slope)]);
    }
}
