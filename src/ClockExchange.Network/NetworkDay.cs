using ClockExchange.Network.Limits;
using ClockExchange.Networks;

namespace ClockExchange.Network;

/// <summary>A network's limits on one day, for an auction and for checking meters. It serves one thread.</summary>
/// <remarks>A limit's number is twice its gauge's position, plus 1 for the upper end of the band.</remarks>
public sealed class NetworkDay : INetwork
{
    private const string ReserveKind = "flexibility";

    private readonly GroupGauges groups;
    private readonly FeederGauges? feeder;
    private readonly double[] values;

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
    }

    public NetworkTerms Terms { get; }

    public ImmutableArray<string> Members { get; }

    public ImmutableArray<Gauge> Gauges { get; }

    public bool Carries(string kind) => kind != ReserveKind;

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
        for (var limit = 0; limit < 2 * values.Length; limit++)
        {
            if (Excess(limit) is > 0 and var excess)
            {
                var family = (Gauges[limit / 2].Kind, Gauges[limit / 2].Family, IsUpper(limit));
                if (!worst.TryGetValue(family, out var rival) || excess > Excess(rival))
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

    private double Excess(int limit) => Gauges[limit / 2].Excess(values[limit / 2], IsUpper(limit));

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
        return new(limit, Excess(limit), [.. slopes.Select(slope => factor * slope)]);
    }
}
