using ClockExchange.Solvers;

namespace ClockExchange.Prosumers.Homes;

/// <summary>
/// A household as an optimisation model: its devices, and how the meter's flow splits between market and supplier.
/// </summary>
internal static class TradeModel
{
    /// <param name="model">The model to add to.</param>
    /// <param name="terms">The household.</param>
    /// <param name="premises">Its devices.</param>
    /// <param name="withinBands">What it never does at prices within the ranges, to leave that out; null for any prices.</param>
    /// <returns>Its package.</returns>
    public static Linear[] Add(Model model, HouseholdTerms terms, Premises premises, Mixing? withinBands)
    {
        var devices = new HouseholdModel(model, premises, oneWay: withinBands?.ShedsSurplus != true);
        var package = Array.ConvertAll(new double[terms.Products.Length], none => (Linear)none);
        for (var h = 0; h < terms.Slots; h++)
        {
            var possible = withinBands?.WantedFlows(h) ?? premises.PossibleFlows(h);
            var (mostIn, mostOut) = (Math.Max(0, possible.High), Math.Max(0, -possible.Low));
            var (imported, exported) = (model.Continuous(0, mostIn), model.Continuous(0, mostOut));
            model.Equal(devices.Meter[h], imported - exported);
            var (bought, sold) = (imported, exported);
            if (withinBands?.TradesAllLocally(h) != true)
            {
                devices.OneWayThroughMeter(h, imported, exported, possible);
                (bought, sold) = (model.Continuous(0, mostIn), model.Continuous(0, mostOut));
                model.AtMost(bought, imported);
                model.AtMost(sold, exported);
                model.Gain((terms.Tariff[h].Low * (exported - sold)) - (terms.Tariff[h].High * (imported - bought)));
            }

            model.Gain(-terms.Products[h].LocalFee * bought);
            package[h] = bought - sold;
        }

        return package;
    }
}
