using System.Text.Json;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Tests.Prosumers.Homes.Physics;
using NodaTime;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Scenarios.Homes;

public sealed class LookAheadTests
{
    private const string Sun = "{type: solar, profile: {unit: kW, daily: {'00:00': 0, '09:00': 4, '15:00': 0}}}";
    private const string Base = "{type: load, profile: {unit: kW, daily: {'00:00': 0.4}}}";
    private const string Battery = "{type: battery, capacity: 12, power: 4}";

    private static readonly int Times = int.TryParse(Environment.GetEnvironmentVariable("CLOCKX_FUZZ_TIMES"), out var times) ? times : 1;

    /// <summary>The days run from Friday into a weekend with other prices and sun, on which the clocks may change.</summary>
    [Fact]
    public void Day_after_day_a_home_does_as_well_as_one_program_over_all_days()
    {
        foreach (var seed in Enumerable.Range(0, 24 * Times))
        {
            var dice = new Dice(new(seed), Slots: 8, Hours: 1);
            string Pattern(double least, double most) => List(dice.Each(() => Math.Round(dice.Between(least, most), 1)));
            string Week(double least, double most) => $"daily: {Pattern(least, most)}, weekend: {Pattern(least, most)}";
            using var street = new Street
            {
                Start = seed % 2 == 0 ? "2026-06-05" : "2026-10-23",
                Slot = "1h",
                Grid = $"{{import: {{{Week(0.1, 0.4)}}}, export: 0.05}}",
            };
            string[] flexible =
            [
                $"{{type: battery, capacity: 10, power: 3, initial: 2, wear: 0.01{(dice.Chance(0.3) ? ", final: 2" : "")}}}",
                "{type: ev, arrival: '16:00', departure: '07:30', energy: 14, power: 3, efficiency: 0.9}",
                "{type: heatPump, power: 3, heatLoss: 0.15, outdoor: 3, timeConstant: 30, least: {daily: {'06:00': 20, '22:00': 18}}}",
                "{type: waterTank, litres: 200, power: 2, draws: [{at: '07:00', litres: 80}, {at: '21:00', litres: 60, days: [sat]}]}",
            ];
            var devices = flexible.Where((_, d) => d == seed % flexible.Length || dice.Chance(0.4))
                .Append($"{{type: load, profile: {{unit: kW, {Week(0.2, 1.5)}}}}}")
                .Append($"{{type: solar, profile: {{unit: kW, atLeast: 0, {Week(-3, 4)}}}}}");
            var keys = (dice.Chance(0.3) ? "importLimit: 7, " : "") + (dice.Chance(0.3) ? "peakPrice: 0.1, " : "");
            var plans = Alone(street.Write($"{{name: a, {keys}devices: [{string.Join(", ", devices)}]}}"), days: 3);
            var allDays = plans[0].Home.Terms.Ahead;
            if (allDays?.Slots == plans.Sum(day => day.Home.Terms.Slots))
            {
                Near(-HomeOracle.BestUtility(allDays)!.Value, plans.Sum(day => day.Plan.SupplierCost + day.Plan.Discomfort), 1e-5, $"Seed {seed}.");
            }
            else
            {
                // Only a battery with a final charge, or a car with no other store, looks less far.
                Assert.True(plans[0].Home.Terms.Devices.All(device => device is not (HeatPump or WaterTank)), $"Seed {seed}.");
            }

            Assert.All(plans, day => Assert.Empty(day.Home.Warnings));
        }
    }

    [Fact]
    public void A_stated_final_holds_every_day_and_looks_no_further()
    {
        using var street = new Street { Slot = "1h" };
        var plans = Alone(street.Write(Home("a", Base, Sun, "{type: battery, capacity: 12, power: 4, final: 1}")), days: 3);
        Assert.All(plans, day => Near(1, day.Plan.Devices[2].Carried!.Value, 1e-9));
        Assert.All(plans, day => Assert.True(day.Home.CaresOnlyForCost));
    }

    [Fact]
    public void Without_a_final_only_the_end_of_the_run_is_held()
    {
        using var street = new Street { Slot = "1h" };
        var plans = Alone(street.Write(Home("a", Base, Sun, "{type: battery, capacity: 12, power: 4, initial: 6}")), days: 3);
        var night = 9 * 0.4 / 0.95;
        Near([night, night, 6], [.. plans.Select(day => day.Plan.Devices[2].Carried!.Value)], 1e-6);
    }

    [Fact]
    public void The_cost_alone_is_that_of_the_whole_run_alone_and_nobody_pays_more()
    {
        using var street = new Street { Slot = "1h" };
        string[] members =
        [
            Home("a", Base, Battery, "{type: ev, arrival: '14:00', departure: '07:00', energy: 10, power: 7}"),
            Home("b", Base, Sun, Battery),
            Home("c", Sun, "{type: appliance, power: 2, duration: 3, earliest: '13:00', latest: '05:00'}"),
        ];
        var together = Run.Json("clear", street.Write(members), "--days", "3").Items("members");
        foreach (var (member, result) in members.Zip(together))
        {
            Near(Alone(street.Write(member), days: 3).Sum(day => day.Plan.SupplierCost), result.Number("costAlone"), 1e-6);
            Assert.InRange(result.Number("cost"), double.MinValue, result.Number("costAlone") + 1e-6);
            Assert.Equal(0, result.Number("daysWorseOff"));
        }

        Assert.InRange(together.Sum(member => member.Number("costAlone") - member.Number("cost")), 3, double.MaxValue);
    }

    [Theory]
    [InlineData("2026-06-15", "'22:00': 0.1, '03:00': 0.3", 2)]
    [InlineData("2026-06-15", "'01:00': 0.1, '06:00': 0.3", 0)]
    [InlineData("2026-06-15", "'19:00': 0.1, '00:00': 0.3", 5)]
    [InlineData("2026-10-24", "'22:00': 0.1, '02:30': 0.3", 2)]
    public void An_appliance_goes_on_after_midnight_where_it_stood(string start, string prices, int doneByMidnight)
    {
        using var street = new Street { Start = start, Slot = "1h", Grid = $"{{import: {{daily: {{{prices}}}}}, export: 0}}" };
        var file = street.Write(Home("a", "{type: appliance, power: [5, 4, 3, 2, 1], duration: 5, earliest: '18:00', latest: '07:00'}"));
        var plans = Alone(file, days: 2);
        double[] night = [.. plans[0].Plan.Meter[18..], .. plans[1].Plan.Meter[..8]];
        Assert.Equal([5, 4, 3, 2, 1], night.SkipWhile(flow => flow == 0).Take(5));
        Assert.Equal(15, night.Sum());
        Assert.Equal(doneByMidnight, plans[0].Plan.Devices[0].Carried);
    }

    [Theory]
    [InlineData("2026-06-05", 4, 20)]
    [InlineData("2026-06-06", 1, 20)]
    [InlineData("2026-06-09", 3, 0)]
    public void A_car_may_stand_for_days(string start, int days, double charged)
    {
        using var street = new Street { Start = start, Slot = "1h" };
        var ev = "{type: ev, arrival: '19:00', departure: mon 07:00, energy: 20, power: 7, days: [fri]}";
        var plans = Alone(street.Write(Home("a", Sun, ev)), days);
        Near(charged, plans.Sum(day => day.Plan.Devices[1].Flows.Sum()), 1e-6);
        Near(0, plans.Sum(day => day.Plan.Meter.Sum(flow => Math.Max(0, flow))), 1e-6);
    }

    [Fact]
    public void A_car_leaves_no_rest_for_the_night_that_is_too_small_for_its_charger()
    {
        using var street = new Street { Slot = "1h" };
        var ev = "{type: ev, arrival: '13:00', departure: '07:00', energy: 8.5, power: 7, minPower: 3}";
        var plans = Alone(street.Write(Home("a", Sun, ev)), days: 2);
        Near(0, plans[0].Plan.Devices[1].Carried!.Value, 1e-6);
        Assert.All(plans, day => Assert.Empty(day.Home.Warnings));
    }

    [Fact]
    public void A_monthly_peak_is_billed_once_and_raised_where_the_month_repays_it()
    {
        // Each kW more moves 2 kWh a night from 0.30 to 0.10, which repays 1.5 over five days but not over two.
        using var street = new Street { Start = "2026-06-26", Slot = "1h", Grid = "{import: {daily: {'00:00': 0.1, '02:00': 0.3}}, export: 0}" };
        var ev = "{type: ev, arrival: '00:00', departure: '10:00', energy: 10, power: 11}";
        var plans = Alone(street.Write($"{{name: a, peakPrice: 1.5, peakPeriod: month, devices: [{ev}]}}"), days: 7);
        Near([5, 5, 5, 5, 5, 1, 1], [.. plans.Select(day => day.Plan.Meter.Max())], 1e-6);
        Near((5 * 1.5) + (5 * 1) + 1.5 + (2 * 2.6), plans.Sum(day => day.Plan.SupplierCost), 1e-6);
    }

    [Fact]
    public void A_member_takes_part_only_from_its_first_day_to_its_last_and_needs_no_data_outside_them()
    {
        using var street = new Street { Start = "2026-06-15", Slot = "1h" };
        var load = Load($"{{file: {street.Hourly("guest.csv", "load (kWh)", _ => "1")}}}");
        var guest = $"{{name: guest, from: 2026-06-15, until: 2026-06-15, tariff: {{standingCharge: 1}}, devices: [{load}, {Battery}]}}";
        var file = street.Write(guest, Home("roof", Sun));
        var result = Run.Json("clear", file, "--day", "2026-06-14", "--days", "3").Items("members")[0];
        Near((24 * 0.3) + 1, result.Number("costAlone"), 1e-9);
        Near(Run.Json("clear", file).Items("members")[0].Number("cost"), result.Number("cost"), 1e-2);
    }

    [Fact]
    public void Only_clear_knows_the_prices_of_a_later_day()
    {
        using var street = new Street { Slot = "1h", Grid = "{import: {file: spot.csv, unit: EUR/kWh}, export: 0}" };
        var file = street.Write(Home("a", Base, Battery));
        var rows = from day in Enumerable.Range(15, 2)
                   from hour in Enumerable.Range(0, 24)
                   select $"2026-06-{day} {hour:00}:00,{(day == 15 ? "0.1" : "0.4")}\n";
        street.Folder.Write("spot.csv", "time,price\n" + string.Concat(rows));
        var today = new LocalDate(2026, 6, 15);
        var tomorrow = new LocalDate(2026, 6, 16);
        static double Kept(Scenario day) => ((Household)day.Members[0].Device).PlanAlone().Devices[1].Carried!.Value;
        Near(24 * 0.4 / 0.95, Kept(ScenarioFile.Open(file)(today, null, tomorrow)), 1e-6);
        Near(0, Kept(ScenarioFile.Open(file)(today, null, ScenarioFile.NoLastDay)), 1e-6);
        Near(0, Kept(CommunityFile.Open(file)!.Expected(today, null, tomorrow)), 1e-6);
    }

    [Fact]
    public void A_backtest_keeps_sun_for_the_night_and_bills_the_suppliers_charges()
    {
        using var street = new Street { Slot = "1h" };
        var file = street.Write($"{{name: a, peakPrice: 0.5, tariff: {{standingCharge: 1}}, devices: [{Base}, {Sun}, {Battery}]}}");
        JsonElement backtest = Run.Json("backtest", file, "--days", "4");
        Near(Alone(file, days: 4).Sum(day => day.Plan.SupplierCost), backtest.Number("cost"), 0.02);
        Near(backtest.Number("cost"), backtest.Number("costHindsight"), 0.02);
    }

    [Fact]
    public void In_a_backtest_members_join_and_leave_and_pay_only_for_their_days()
    {
        using var street = new Street { Slot = "1h" };
        var file = street.Write(
            $"{{name: early, until: 2026-06-16, tariff: {{standingCharge: 1}}, devices: [{Base}]}}",
            $"{{name: late, from: 2026-06-18, devices: [{Base}, {Battery}]}}",
            Home("roof", Sun));
        var members = Run.Json("backtest", file, "--days", "5").Items("members");
        Near(2 * (1 + (24 * 0.4 * 0.3)), members[0].Number("costAlone"), 1e-9);
        Near(2 * 6 * 0.4, members[0].Number("sharedBought"), 1e-6);
        Near(2 * 24 * 0.4 * 0.3, members[1].Number("costAlone"), 1e-9);

        // The newcomer stores its neighbour's sun for all but its first morning.
        Assert.InRange(members[1].Number("sharedBought"), (48 - 9) * 0.4, 48 * 0.4);
        Near(members[0].Number("sharedBought") + members[1].Number("sharedBought"), members[2].Number("sharedSold"), 1e-6);
    }

    /// <summary>Runs the first member without the market.</summary>
    private static List<(Household Home, HouseholdPlan Plan)> Alone(string file, int days)
    {
        var source = ScenarioFile.Open(file);
        var first = source(null).Day!.Date;
        var plans = new List<(Household, HouseholdPlan)>();
        CarriedStates? carried = null;
        for (var d = 0; d < days; d++)
        {
            var member = source(first.PlusDays(d), carried, first.PlusDays(days - 1)).Members[0];
            var home = (Household)member.Device;
            plans.Add((home, home.PlanAlone()));
            carried = [];
            carried.Keep(member.Name, home.PlanAlone());
        }

        return plans;
    }
}
