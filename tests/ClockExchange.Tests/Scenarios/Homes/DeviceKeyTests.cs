using System.Text.Json;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Scenarios.Homes;

public sealed class DeviceKeyTests
{
    [Theory]
    [InlineData("2026-06-15", 10)]
    [InlineData("2026-10-25", 10)]
    [InlineData("2027-03-28", 8)]
    public void An_EV_leaves_when_the_clock_first_shows_half_past_two_or_later(string day, int slots)
    {
        using var street = new Street { Start = day };
        var energy =
            Device(street.Clear("{type: ev, arrival: 00:00, departure: 02:30, energy: 50, power: 4}"), "ev").Numbers("energy");
        Near([.. energy.Select((_, h) => h < slots ? 1.0 : 0)], energy, 1e-9);
    }

    [Fact]
    public void An_EV_that_wants_too_much_gets_what_it_can_and_the_market_clears()
    {
        using var street = new Street();
        var file = street.Write(
            Home("a", "{type: ev, arrival: '12:00', departure: '14:00', energy: 40, power: 11}"),
            Home("b", "{type: solar, profile: 1}"));
        Assert.Contains("a shortfall of 18 kWh", Run.Done("clear", file).Error, StringComparison.Ordinal);
        var result = Run.Json("clear", file);
        Near(22, Device(result, "ev").Numbers("energy").Sum(), 1e-9);
        AssertWarns(result, "a: ev wants 40 kWh");
    }

    [Theory]
    [InlineData(10, "")]
    [InlineData(40, "")]
    [InlineData(30, "importLimit: 3, ")]
    public void A_single_day_charges_one_whole_stay_across_midnight(double energy, string limit)
    {
        using var street = new Street();
        var ev = Invariant($"{{type: ev, arrival: '18:00', departure: '06:00', energy: {energy}, power: 4, efficiency: 0.9}}");
        var result = Run.Json("clear", street.Write($"{{name: a, {limit}devices: [{ev}]}}"));
        var flows = Device(result, "ev").Numbers("energy");
        Near(energy / 0.9, flows.Sum(), 1e-6);
        Assert.Equal(0, flows[24..72].Max());
        Assert.Empty(result.Items("warnings"));
    }

    [Fact]
    public void An_EV_counts_on_the_night_even_if_an_idle_heat_pump_could_fill_the_connection()
    {
        using var street = new Street();
        var result =
            Run.Json("clear", street.Write("{name: a, importLimit: 5, devices: [{type: heatPump, power: 5, heatLoss: 0.1, "
            + "outdoor: 20}, {type: ev, arrival: '23:00', departure: '07:00', energy: 24, power: 11}]}"));
        Near(24, Device(result, "ev").Numbers("energy").Sum(), 1e-6);
        Assert.Empty(result.Items("warnings"));
    }

    [Theory]
    [InlineData("2026-06-15", 0)]
    [InlineData("2026-06-20", 10)]
    public void An_EV_comes_only_on_its_days(string day, double charged)
    {
        using var street = new Street { Start = day };
        var result = street.Clear("{type: ev, arrival: '18:00', departure: '06:00', energy: 10, power: 4, days: [mon, fri]}");
        Near(charged, Device(result, "ev").Numbers("energy").Sum(), 1e-9);
    }

    [Fact]
    public void A_negative_export_price_and_a_full_battery_curtail_solar()
    {
        using var street = new Street { Grid = "{import: 0.3, export: -0.1}" };
        var file = street.Write(Home(
            "a", Load("0.5"), "{type: solar, profile: 2}",
            "{type: battery, capacity: 5, power: 5, efficiency: 0.9, initial: 5}"));
        var result = Run.Json("clear", file);
        Near(new double[96], result.Items("members")[0].Numbers("meter"), 1e-6);
        Assert.InRange(-Device(result, "solar").Numbers("energy").Sum(), 47.99, 96);
        AssertChargesOrDischarges(Device(result, "battery"), 5, 0.9);
    }

    [Fact]
    public void With_all_prices_0_no_battery_charges_and_discharges_at_once()
    {
        using var street = new Street { Grid = "{import: 0, export: 0}" };
        var result = street.Clear(
            "{type: solar, profile: 2}", "{type: battery, capacity: 5, power: 5, efficiency: 0.8, initial: 1, final: 4}");
        AssertChargesOrDischarges(Device(result, "battery"), 1, 0.8);
        Assert.Equal(0, result.Items("members")[0].Number("cost"));
    }

    [Fact]
    public void A_battery_below_its_floor_recovers_with_a_warning()
    {
        using var street = new Street();
        var result = street.Clear("{type: battery, capacity: 10, power: 4, efficiency: 1, initial: 0.5, floor: 3}");
        Near([1.5, 2.5, 3], Device(result, "battery").Numbers("charge")[..3], 1e-9);
        Assert.True(Device(result, "battery").Numbers("charge")[2..].Min() > 3 - 1e-9);
        AssertWarns(result, "below its floor of 3 kWh");
    }

    [Fact]
    public void An_appliance_of_1_1_hours_takes_5_slots_with_a_note()
    {
        using var street = new Street { Grid = "{import: {daily: {'00:00': 0.3, '13:00': 0.1, '14:15': 0.3}}, export: 0}" };
        var result = street.Clear("{type: appliance, name: dryer, power: 2, duration: 1.1, earliest: '09:00', latest: '17:00'}");
        Near([.. new double[52], 0.5, 0.5, 0.5, 0.5, 0.2, .. new double[39]], Device(result, "dryer").Numbers("energy"), 1e-9);
        AssertWarns(result, "dryer runs 1.1 h, which takes 5 slots");
    }

    [Fact]
    public void An_appliance_says_when_its_window_had_to_change()
    {
        using var street = new Street { Start = "2027-03-28" };
        var result = street.Clear("{type: appliance, power: 1, duration: 2, earliest: '01:30', latest: '03:30'}");
        Near(2, Device(result, "appliance").Numbers("energy")[..24].Sum(), 1e-9);
        AssertWarns(result, "starts at 00:30");
    }

    [Fact]
    public void The_parts_of_an_appliances_run_need_not_end_with_a_slot()
    {
        using var street = new Street { Slot = "1h" };
        var result = street.Clear("{type: appliance, power: [3, 0, 6], duration: 2, latest: '02:00'}");
        Near([2, 4, 0], Device(result, "appliance").Numbers("energy")[..3], 1e-9);
    }

    [Fact]
    public void An_EV_that_needs_less_than_a_slot_at_its_least_power_gets_that_slot()
    {
        using var street = new Street { Slot = "1h" };
        var result = street.Clear("{type: ev, arrival: '08:00', departure: '18:00', energy: 1, power: 11, minPower: 4}");
        Near(4, Device(result, "ev").Numbers("energy").Max(), 1e-6);
        AssertWarns(result, "gets 3 kWh more");
    }

    [Theory]
    [InlineData("outdoor: 30", "°C above 'most'")]
    [InlineData("outdoor: 10, cool: true", "°C below 'least'")]
    [InlineData("outdoor: 60, cool: true", "°C too warm")]
    public void A_house_that_leaves_its_band_is_reported(string keys, string warning)
    {
        using var street = new Street();
        AssertWarns(street.Clear($"{{type: heatPump, power: 1, heatLoss: 0.2, {keys}}}"), warning);
    }

    [Theory]
    [InlineData(0, 3.6)]
    [InlineData(14, 5.4)]
    [InlineData(-40, 1)]
    public void The_COP_follows_the_outdoor_temperature_through_two_points(int outdoor, double cop)
    {
        using var street = new Street();
        var points = "[{outdoor: -7, cop: 2.7}, {outdoor: 7, cop: 4.5}]";
        var result = street.Clear(Invariant($"{{type: heatPump, power: 20, heatLoss: 0.2, outdoor: {outdoor}, dataSheet: {points}}}"));
        Near(24 * 0.2 * (20 - outdoor) / cop, Device(result, "heatPump").Numbers("energy").Sum(), 1e-6);
    }

    [Fact]
    public void A_tank_at_a_flat_price_heats_what_is_drawn_and_what_it_loses()
    {
        using var street = new Street { Slot = "1h" };
        var draws = "[{at: '07:30', litres: 50, temperature: 38}, {at: '20:00', litres: 99, days: [sun]}]";
        var tank = Device(street.Clear($"{{type: waterTank, litres: 150, power: 3, cold: 12, draws: {draws}}}"), "waterTank");
        var loss = 0.0015 * (45 - 18);
        Near([.. Enumerable.Range(0, 24).Select(h => loss + (h == 7 ? 50 * 26 * 4.186 / 3600 : 0))], tank.Numbers("energy"), 1e-6);
        Near([.. Enumerable.Repeat(45.0, 24)], tank.Numbers("temperature"), 1e-6);
    }

    [Theory]
    [InlineData("{daily: {'00:00': 2000, '12:00': 1000}, unit: W}")]
    [InlineData("{file: limit.csv}")]
    [InlineData("[2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]")]
    public void A_limit_may_be_any_series_of_power(string limit)
    {
        using var street = new Street();
        street.Hourly("limit.csv", "limit (kW)", hour => hour < 12 ? "2" : "1");
        var result = Run.Json("clear", street.Write($"{{name: a, exportLimit: {limit}, devices: [{{type: solar, profile: 1}}]}}"));
        Near([.. Enumerable.Range(0, 96).Select(h => h < 48 ? -0.5 : -0.25)], result.Items("members")[0].Numbers("meter"), 1e-9);
    }

    [Fact]
    public void A_heat_pump_at_a_flat_price_holds_the_bottom_of_its_band()
    {
        using var street = new Street();
        var pump =
            Device(street.Clear("{type: heatPump, power: 3, cop: 4, heatLoss: 0.2, outdoor: {list: 32, unit: °F}}"), "heatPump");
        Near([.. Enumerable.Repeat(20.0, 96)], pump.Numbers("temperature"), 1e-6);
        Near(24 * 0.2 * 20 / 4, pump.Numbers("energy").Sum(), 1e-6);
    }

    [Fact]
    public void An_own_tariff_and_an_export_limit_set_the_cost_alone()
    {
        using var street = new Street();
        var result = Run.Json("clear", street.Write(
            "{name: a, tariff: {import: 0.2}, devices: [{type: load, profile: 1}, {type: load, profile: 1}]}",
            "{name: b, exportLimit: 2, devices: [{type: wind, profile: 3}]}"));
        Near([96 * 2 * 0.2, -48 * 0.05], [.. result.Items("members").Select(member => member.Number("costAlone"))], 1e-9);
        Assert.Equal(["load", "load-2"], result.Items("members")[0].Items("devices").Select(device => device.Text("name")));
    }

    [Theory]
    [InlineData("{name: a, devices: [{type: batery}]}", "Did you mean 'battery'")]
    [InlineData("{name: a, device: []}", "'devices'")]
    [InlineData("{name: a, devices: []}", "at least one device")]
    [InlineData("{name: a, devices: [{type: battery, capacity: 5, power: 1, initial: 6}]}", "at most 'capacity'")]
    [InlineData("{name: a, devices: [{type: ev, arrival: 6pm, departure: '07:00', energy: 1, power: 1}]}", "time of day")]
    [InlineData("{name: a, devices: [{type: ev, arrival: '7:00', departure: '07:00', energy: 1, power: 1}]}", "never leaves")]
    [InlineData("{name: a, devices: [{type: appliance, power: 1, duration: 3, latest: '02:00'}]}", "does not fit")]
    [InlineData("{name: a, devices: [{type: heatPump, power: 1, heatLoss: 1, outdoor: 0, timeConstant: 1}]}", "at least 2")]
    [InlineData("{name: a, devices: [{type: load, profile: {daily: [1]}}]}", "unit: kW")]
    [InlineData("{name: a, devices: [{type: load, name: x, profile: 1}, {type: wind, name: x, profile: 1}]}", "name of its own")]
    [InlineData("{name: a, importLimit: 3, devices: [{type: load, profile: 1}]}", "the load takes 4 kW")]
    [InlineData("{name: a, exportLimit: 3, devices: [{type: solar, profile: 1, curtail: false}]}", "exportLimit: no feasible")]
    [InlineData("{name: a, importLimit: {list: 3, unit: kWh}, devices: [{type: load, profile: 0}]}", "kW or W")]
    [InlineData("{name: a, peakPeriod: month, devices: [{type: load, profile: 1}]}", "goes with 'peakPrice'")]
    [InlineData("{name: a, from: 2026-07-01, until: 2026-06-01, devices: [{type: load, profile: 1}]}", "before 'from'")]
    [InlineData("{name: a, from: 2027-01-01, devices: [{type: battery, capacity: 5, powr: 1}]}", "Did you mean 'power'")]
    [InlineData("{name: a, devices: [{type: ev, arrival: '7:00', departure: mon 6:00, energy: 1, power: 1}]}", "arrive again")]
    [InlineData("{name: a, devices: [{type: ev, arrival: '7:00', departure: man 6:00, energy: 1, power: 1}]}", "mon 07:00")]
    [InlineData("{name: a, devices: [{type: ev, arrival: 7:00, departure: 9:00, energy: 1, power: 1, minPower: 2}]}", "'power'")]
    [InlineData("{name: a, devices: [{type: appliance, power: [], duration: 1}]}", "a list of 1 to")]
    [InlineData("{name: a, devices: [{type: heatPump, power: 1, heatLoss: 1, outdoor: 0, dataSheet: [{outdoor: 1, cop: 2}]}]}", "two")]
    [InlineData("{name: a, devices: [{type: waterTank, litres: 100, power: 2, heatLoss: 2}]}", "cold within hours")]
    public void A_wrong_household_is_refused_with_its_line(string member, string part)
    {
        using var street = new Street();
        Run.Of("clear", street.Write(member)).AssertRefused("street.yaml:8: a", part);
    }

    [Fact]
    public void A_fee_is_refused_among_prosumers_of_the_paper()
    {
        using var street = new Street { Top = "localFee: 0.03" };
        Run.Of("clear", street.Write(Home("a", Load("1")), "{name: roof, type: producer, most: 1}")).AssertRefused(
            "localFee", "'roof'");
    }

    private static void AssertWarns(JsonElement result, string part) =>
        Assert.Contains(part, Assert.Single(result.Items("warnings")).GetString(), StringComparison.Ordinal);

    /// <summary>Doing both at once would lose more than the net flow explains.</summary>
    private static void AssertChargesOrDischarges(JsonElement battery, double charge, double efficiency)
    {
        foreach (var (flow, state) in battery.Numbers("energy").Zip(battery.Numbers("charge")))
        {
            charge += flow > 0 ? flow * efficiency : flow / efficiency;
            Near(charge, state, 1e-6);
            Assert.InRange(charge, -1e-6, 5 + 1e-6);
        }
    }
}
