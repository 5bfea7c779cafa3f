using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

/// <summary>A household as a plain mixed-integer program, built from <see cref="DevicePhysics"/>.</summary>
internal sealed class HomeOracle
{
    /// <summary>More kW than any household that is drawn can take or give.</summary>
    private const double MostPower = 60;

    private readonly List<Linear[]> throughInverter = [];

    private HomeOracle(HouseholdTerms terms)
    {
        Terms = terms;
        Imported = new Linear[terms.Slots];
        Exported = new Linear[terms.Slots];
        for (var h = 0; h < terms.Slots; h++)
        {
            var mostIn = Math.Min(terms.ImportLimit, terms.ImportLimits?[h] ?? MostPower);
            var mostOut = Math.Min(terms.ExportLimit, terms.ExportLimits?[h] ?? MostPower);
            (Imported[h], Exported[h]) = OneWay(mostIn, mostOut, terms.SlotHours);
        }

        var flows = terms.Devices.Select(device => DevicePhysics.Of(device).AddTo(this, device)).ToList();
        var inverter = Math.Min(MostPower, terms.InverterLimit) * terms.SlotHours;
        for (var h = 0; h < terms.Slots; h++)
        {
            Model.Equal(Imported[h] - Exported[h], Linear.Sum(flows.Select(device => device[h])));
            Model.Between(-inverter, Linear.Sum(throughInverter.Select(device => device[h])), inverter);
        }

        Model.Gain(-terms.StandingCharge);
        foreach (var (slots, price, reached) in terms.Peaks)
        {
            var peak = Model.Continuous(reached, MostPower);
            Array.ForEach(Imported[slots], imported => Model.AtMost(imported, terms.SlotHours * peak));
            Model.Gain(-price * (peak - reached));
        }
    }

    public Model Model { get; } = new();

    public HouseholdTerms Terms { get; }

    public Linear[] Imported { get; }

    public Linear[] Exported { get; }

    /// <summary>The most utility at a quote, or without the market; null if no schedule meets every wish.</summary>
    public static double? BestUtility(HouseholdTerms terms, Quote? quote = null)
    {
        var home = new HomeOracle(terms);
        for (var h = 0; h < terms.Slots; h++)
        {
            var (bought, sold) = quote is null ? (0, 0) : home.Trade(h, quote);
            home.Model.Gain((terms.Tariff[h].Export * (home.Exported[h] - sold)) - (terms.Tariff[h].Import * (home.Imported[h] - bought)));
        }

        using var highs = new Highs(home.Model);
        highs.Set("mip_feasibility_tolerance", 1e-9);
        return highs.Solve() is { Status: SolveStatus.Optimal } solution ? solution.Objective : null;
    }

    /// <summary>What something takes and what it gives in so many hours, but not both.</summary>
    public (Linear Taken, Linear Given) OneWay(double mostIn, double mostOut, double hours, double leastIn = 0)
    {
        var takes = Model.Binary();
        var taken = Model.Continuous(0, mostIn * hours);
        var given = Model.Continuous(0, mostOut * hours);
        Model.AtMost(leastIn * hours * takes, taken);
        Model.AtMost(taken, mostIn * hours * takes);
        Model.AtMost(given, mostOut * hours * (1 - takes));
        return (taken, given);
    }

    public void NotBoth(Linear one, Linear other)
    {
        var (first, second) = OneWay(MostPower, MostPower, Terms.SlotHours);
        Model.Equal(one, first);
        Model.Equal(other, second);
    }

    /// <summary>A variable that equals an expression within limits.</summary>
    public Linear State(double least, Linear value, double most)
    {
        var state = Model.Continuous(least, most);
        Model.Equal(state, value);
        return state;
    }

    public void PassInverter(Linear[] flows) => throughInverter.AddRange(flows.Length > 0 ? [flows] : []);

    private (Linear Bought, Linear Sold) Trade(int h, Quote quote)
    {
        var bought = Model.Continuous(0, MostPower);
        var sold = Model.Continuous(0, MostPower);
        Model.AtMost(bought, Imported[h]);
        Model.AtMost(sold, Exported[h]);
        Model.Gain((-quote.Below[h] * (bought - sold)) - (Terms.Products[h].LocalFee * bought));
        if (quote.IsStepped)
        {
            var beyond = Model.Continuous(0, 2 * MostPower);
            Model.AtMost(bought - sold - quote.Target[h], beyond);
            Model.Gain((quote.Below[h] - quote.Above[h]) * (beyond - Math.Max(0, -quote.Target[h])));
        }

        return (bought, sold);
    }
}
