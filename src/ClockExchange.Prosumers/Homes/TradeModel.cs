using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// A household as an optimisation model: its devices, and how the meter's flow splits between market and supplier.
/// </summary>
internal static class TradeModel
{
    /// <param name="model">The model to add to.</param>
    /// <param name="terms">The household.</param>
    /// <param name="installation">Its devices.</param>
    /// <param name="withinBands">What it never does at prices within the ranges, to leave that out; null for any prices.</param>
    /// <returns>Its package, and its meter's flow in each slot.</returns>
    public static (Linear[] Package, Linear[] Meter) Add(
        Model model, HouseholdTerms terms, Installation installation, Mixing? withinBands)
    {
        var devices = new HouseholdModel(model, installation, oneWay: withinBands is not { ShedsSurplus: true });
        var package = Array.ConvertAll(new double[terms.Products.Length], none => (Linear)none);
        var index = ProductIndex.Of(terms.Products);
        model.Gain(-terms.StandingCharge);
        for (var h = 0; h < terms.Slots; h++)
        {
            var possible = withinBands?.WantedFlows(h) ?? installation.PossibleFlows(h);
            var mostIn = Math.Max(0, possible.High);
            var mostOut = Math.Max(0, -possible.Low);
            var imported = model.Continuous(0, mostIn);
            var exported = model.Continuous(0, mostOut);
            model.Equal(devices.Meter[h], imported - exported);
            var bought = imported;
            var sold = exported;
            if (withinBands is null || !withinBands.TradesAllLocally(h))
            {
                devices.OneWayThroughMeter(h, imported, exported, possible);
                bought = model.Continuous(0, mostIn);
                sold = model.Continuous(0, mostOut);
                model.AtMost(bought, imported);
                model.AtMost(sold, exported);
                model.Gain((terms.Tariff[h].Export * (exported - sold)) - (terms.Tariff[h].Import * (imported - bought)));
            }

            model.Gain(-terms.Energy(h).LocalFee * bought);
            package[index.Energy(h)] = bought - sold;
        }

        return (package, devices.Meter);
    }
}
