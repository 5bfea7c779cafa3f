using ClockExchange.Network;

namespace ClockExchange.Studies.Networks;

/// <summary>What a clearing does to its network, by the flow of the meters as the members run their awards.</summary>
public sealed class NetworkResult
{
    /// <summary>Less than this many kWh in a day is a solver's rounding, and no giving way.</summary>
    private const double LeastGiven = 1e-3;

    internal NetworkResult(Clearing clearing, NetworkTerms terms)
    {
        var members = clearing.Members.ToDictionary(member => member.Award.Name);
        var day = new NetworkDay(terms, members.Keys);
        double[] Flow(MemberResult member) => member.Home?.Plan.Meter ?? Traded(clearing, day, member.Award);
        double[] FlowAlone(MemberResult member) => member.Home?.Alone.Meter ?? new double[terms.Slots];

        Terms = terms;
        Awarded = day.Read(name => Flow(members[name]));
        Alone = day.Read(name => FlowAlone(members[name]));
        var relief = Relief(day, [.. day.Members.Select(name => FlowAlone(members[name]))]);
        var positions = day.Members.Index().ToDictionary(member => member.Item, member => member.Index);
        Members =
        [
            .. clearing.Members.Select(member =>
            {
                var weights = relief[positions[member.Award.Name]];
                var given = Vectors.Dot(weights, FlowAlone(member)) - Vectors.Dot(weights, Flow(member));
                return new NetworkMember(member, terms.Buses[member.Award.Name], given > LeastGiven ? given : 0);
            }),
        ];
    }

    public NetworkTerms Terms { get; }

    /// <summary>The network with the market.</summary>
    public NetworkState Awarded { get; }

    /// <summary>The network if each member ran its plan alone.</summary>
    public NetworkState Alone { get; }

    /// <summary>In the order of the scenario.</summary>
    public ImmutableArray<NetworkMember> Members { get; }

    /// <summary>What the network's prices collect, and so what goes back.</summary>
    public double Collected => Members.Select(member => member.Result.Award)
        .OrderBy(award => award.Name, StringComparer.Ordinal)
        .Sum(award => award.Network?.Charge ?? 0);

    private static double[] Traded(Clearing clearing, NetworkDay day, Award award)
    {
        var flow = new double[day.Terms.Slots];
        foreach (var (product, volume) in clearing.Scenario.Products.Zip(award.Package))
        {
            flow[product.Slot] += day.Carries(product.Kind) ? volume : 0;
        }

        return flow;
    }

    /// <summary>
    /// For each member and slot: 1 if taking less relieves a limit that the plans alone break, -1 if feeding in less does, else
    /// 0.
    /// </summary>
    private double[][] Relief(NetworkDay day, double[][] plans)
    {
        // A member of another street moves a voltage a little too, but is not what breaks it.
        const double LeastSway = 0.1;
        var relief = Array.ConvertAll(plans, _ => new double[day.Terms.Slots]);
        foreach (var slot in Alone.Breaches.Select(breach => breach.Slot).Distinct())
        {
            foreach (var broken in day.Assess(slot, Array.ConvertAll(plans, plan => plan[slot]), []).OrderBy(each => each.Excess))
            {
                var steepest = broken.Slopes.Max(Math.Abs);
                foreach (var (member, slope) in broken.Slopes.Index().Where(each => Math.Abs(each.Item) > LeastSway * steepest))
                {
                    relief[member][slot] = Math.Sign(slope);
                }
            }
        }

        return relief;
    }
}

/// <summary>One member on a network.</summary>
/// <param name="Result">Its award, and what that is worth.</param>
/// <param name="Bus">Its bus, if there is a feeder.</param>
/// <param name="GivenWay">The kWh of its plan alone that it gives up where the plans alone break a limit.</param>
public sealed record NetworkMember(MemberResult Result, Bus? Bus, double GivenWay)
{
    public string Name => Result.Award.Name;

    /// <summary>How much worse off it is than alone, all told; negative if it gains.</summary>
    public double Loss => Result.UtilityAlone - Result.Utility;
}
