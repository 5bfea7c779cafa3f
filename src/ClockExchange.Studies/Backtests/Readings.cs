using ClockExchange.Billing;
using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Studies.Backtests;

/// <summary>How one household's day went.</summary>
/// <param name="Name">The member.</param>
/// <param name="Terms">The household on the real day.</param>
/// <param name="Day">What its devices and its meter did.</param>
/// <param name="Award">Its award, if it bid.</param>
internal sealed record Readings(string Name, HouseholdTerms Terms, HouseholdPlan Day, Award? Award = null)
{
    public static Dictionary<string, double[]> Meters(IEnumerable<Readings> readings) =>
        readings.ToDictionary(member => member.Name, member => member.Day.Meter);

    /// <summary>A sum over members in each slot. It goes by name, so the order of the file reaches no digit.</summary>
    public static double[] Sum(Readings[] readings, Func<Readings, double[]?> volumes)
    {
        var sum = new double[readings[0].Terms.Slots];
        foreach (var member in readings.OrderBy(each => each.Name, StringComparer.Ordinal).Select(volumes).OfType<double[]>())
        {
            Vectors.AddScaled(sum, 1, member);
        }

        return sum;
    }

    /// <summary>All that the bills need.</summary>
    public MemberDay ForBilling()
    {
        var importPrices = new double[Terms.Slots];
        var exportPrices = new double[Terms.Slots];
        for (var h = 0; h < Terms.Slots; h++)
        {
            importPrices[h] = Terms.Tariff[h].Import;
            exportPrices[h] = Terms.Tariff[h].Export;
        }

        return new(Name, Registers(), importPrices, exportPrices)
        {
            Award = Award?.Package.AsSpan()[ProductIndex.Of(Terms.Products).EnergyRange].ToArray(),
        };
    }

    /// <summary>A meter that is not netted also counts, both ways, what went in and out within the same slot.</summary>
    private MeterFlows Registers()
    {
        var registers = MeterFlows.OfNet(Day.Meter);
        for (var h = 0; h < Terms.Slots && !Terms.IsNetted; h++)
        {
            var taken = Day.Devices.Where(each => each.Device is Load).Sum(each => each.Flows[h]);
            var given = Day.Devices.Where(each => each.Device is Generator).Sum(each => -each.Flows[h]);
            registers.Import[h] += Math.Min(taken, given);
            registers.Export[h] += Math.Min(taken, given);
        }

        return registers;
    }
}
