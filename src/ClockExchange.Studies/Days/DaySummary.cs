using ClockExchange.Network;
using ClockExchange.Scenarios;
using ClockExchange.Series;

namespace ClockExchange.Studies.Days;

/// <summary>What is kept of one day's clearing. Its size does not grow with the members.</summary>
public sealed class DaySummary
{
    public DaySummary(Clearing clearing)
    {
        var scenario = clearing.Scenario;
        var outcome = clearing.Outcome;
        Day = scenario.Day;
        Rule = clearing.Rule;
        Products = scenario.Products;
        Welfare = clearing.Welfare;
        Flows = Days.Flows.Of(clearing);
        Status = outcome.Status;
        Prices = outcome.Prices;
        External = outcome.ExternalPackage;
        UnitFees = outcome.UnitFees;
        ExternalCost = outcome.ExternalCost;
        WelfareLossBound = outcome.WelfareLossBound;
        ImbalanceIndex = outcome.ImbalanceIndex;
        Imbalances = [.. outcome.Rounds.Select(round => round.ImbalanceIndex)];
        HomeResult[] homes = [.. clearing.ByName.Select(member => member.Home).OfType<HomeResult>()];
        Cost = homes.Sum(home => home.Cost);
        CostAlone = homes.Sum(home => home.CostAlone);
        WorseOff = clearing.WithNegativeUtility.Count();
        Network = clearing.Network?.Awarded.Overview;
        NetworkAlone = clearing.Network?.Alone.Overview;
    }

    public DeliveryDay? Day { get; }

    public string Rule { get; }

    public AuctionStatus Status { get; }

    public ImmutableArray<Product> Products { get; }

    public ImmutableArray<double> Prices { get; }

    public ImmutableArray<double> External { get; }

    public ImmutableArray<double> UnitFees { get; }

    public Flows[] Flows { get; }

    /// <summary>The imbalance index of each round.</summary>
    public double[] Imbalances { get; }

    public double ImbalanceIndex { get; }

    public double Welfare { get; }

    public double? WelfareLossBound { get; }

    public double ExternalCost { get; }

    /// <summary>What the households pay.</summary>
    public double Cost { get; }

    public double CostAlone { get; }

    public double Saving => CostAlone - Cost;

    /// <summary>The number of members who would have done better without the market.</summary>
    public int WorseOff { get; }

    /// <summary>What the awards do to the network, if there is one.</summary>
    public NetworkOverview? Network { get; }

    /// <summary>The same for the plans alone.</summary>
    public NetworkOverview? NetworkAlone { get; }

    public int Rounds => Imbalances.Length;

    /// <summary>The kWh of the whole day, under all labels.</summary>
    public Flows Energy =>
        Flows.Where((_, j) => Products[j].Kind != ProductLayout.Flexibility).Aggregate(
            default(Flows), (sum, flows) => sum + flows);
}
