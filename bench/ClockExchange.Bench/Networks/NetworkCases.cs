using ClockExchange.Bench.Auto;
using ClockExchange.Network;
using ClockExchange.Network.Pandapower;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Tests.Network;
using NodaTime;

namespace ClockExchange.Bench.Networks;

/// <summary>Crowded days. The rule was tuned on the streets of seeds 1 to 11, 22 and 23, so these have others.</summary>
internal static class NetworkCases
{
    private static readonly LocalDate[] ReferenceDays = [new(2024, 4, 16), new(2024, 5, 1), new(2024, 5, 12)];

    public static IEnumerable<(string Name, Func<Scenario> Build)> All =>
    [
        .. ReferenceDays.Select(day => Case($"village {day:uuuu-MM-dd}", () => Village(day))),
        Case("feeder rural2", () => On(Village(new(2024, 4, 22)), Shared("simbench_rural2--2"), 0.99, 1.06)),
        Case("feeder semiurb4", () => On(Village(new(2024, 5, 6)), Shared("simbench_semiurb4--2"), 0.99, 1.06)),
        Case("feeder cigre", () => On(Village(new(2024, 4, 27)), Shared("cigre_lv"), 0.94, 1.06)),
        Case("solar, village", () => WithSolar(Village(new(2024, 5, 9)), factor: 4)),
        .. Enumerable.Range(24, 3).Select(seed => Case($"solar, street {seed}", () => WithSolar(Street(seed), factor: 2))),
        .. Enumerable.Range(12, 6).Select(seed => Case($"street {seed}", () => Street(seed))),
    ];

    private static (string, Func<Scenario>) Case(string name, Func<Scenario> build) => (name, build);

    private static Scenario Village(LocalDate day) => ScenarioFile.Open(Measure.Shared("communities/village-57/with-network.yaml"))(day);

    private static Feeder Shared(string name) => PandapowerFile.Read(Measure.Shared($"networks/{name}.json"));

    private static Scenario Street(int seed)
    {
        var feeder = FeederText.Village(streets: 2, houses: 15, kilovoltAmperes: 63, kilometres: 0.05, () => 0).Parse();
        return On(new MixedStreet(seed).Draw(), feeder, 0.95, 1.04);
    }

    /// <summary>Spreads the members evenly over the places of the feeder's own loads.</summary>
    private static Scenario On(Scenario day, Feeder feeder, double leastVoltage, double mostVoltage)
    {
        Bus[] places = [.. feeder.Loads.Select(load => feeder.Buses.First(bus => bus.Node == load.Node)).Distinct()];
        var buses = day.Members.Index()
            .ToDictionary(each => each.Item.Name, each => (Bus?)places[each.Index * places.Length / day.Members.Length]);
        var terms = ((Household)day.Members[0].Device).Terms;
        return WithHomes(day, home => home with { OnNetwork = true }) with
        {
            Network = new(terms.Slots, terms.SlotHours, buses) { Feeder = feeder, LeastVoltage = leastVoltage, MostVoltage = mostVoltage },
        };
    }

    private static Scenario WithSolar(Scenario day, double factor)
    {
        HomeDevice Scaled(HomeDevice device) =>
            device is Generator roof ? roof with { Energy = [.. roof.Energy.Select(energy => factor * energy)] } : device;
        return WithHomes(day, home => home with { Devices = [.. home.Devices.Select(Scaled)] });
    }

    private static Scenario WithHomes(Scenario day, Func<HouseholdTerms, HouseholdTerms> change) => day with
    {
        Members = [.. day.Members.Select(member => new Prosumer(member.Name, new Household(change(((Household)member.Device).Terms))))],
    };
}
