using System.Text.Json;
using ClockExchange.Billing;

namespace ClockExchange.Server.Tests.Agent;

/// <summary>The agent plans past midnight, and starts each day where it was last told or planned. Imports cost 0.30 all day.</summary>
public sealed class NextDayTests
{
    private const string Sun = "{type: solar, profile: {unit: kW, daily: {'00:00': 0, '09:00': 4, '17:00': 0}}}";
    private const string Base = "{type: load, profile: 0.5}";

    /// <summary>What the load takes from midnight to sunrise.</summary>
    private const double Night = 9 * 0.5;

    [Theory]
    [InlineData(SettlementRule.Firm)]
    [InlineData(SettlementRule.Tariff)]
    public async Task A_home_keeps_sun_for_the_night_and_starts_the_next_day_with_it(SettlementRule rule)
    {
        await using var exchange = await Exchange.Start();
        var village = await Found(exchange, rule);
        var devices = $"{Base}, {Sun}, {Battery(initial: 0)}, {{type: ev, arrival: '15:00', departure: '07:00', energy: 6, power: 7}}";

        var first = await Award(exchange, village, day: 0, devices);
        var second = await Award(exchange, village, day: 1, devices);

        Near(Night, first.Device("battery").Number("carried"), 1e-6);
        Near(0, first.Device("ev").Number("carried"), 1e-6);
        Near(Night, StartingCharge(second), 1e-6);
        Assert.All(second.Numbers("meter"), flow => Assert.InRange(flow, -4, 1e-6));
        Near(0, second.Number("saving"), 1e-6);
    }

    [Fact]
    public async Task A_new_initial_in_the_file_counts_once_and_a_missed_day_loses_no_state()
    {
        await using var exchange = await Exchange.Start();
        var village = await Found(exchange, SettlementRule.Tariff);

        await Award(exchange, village, day: 0, $"{Base}, {Sun}, {Battery(initial: 1)}");
        var told = await Award(exchange, village, day: 1, $"{Base}, {Sun}, {Battery(initial: 2)}");
        var later = await Award(exchange, village, day: 3, $"{Base}, {Sun}, {Battery(initial: 2)}");

        Near(2, StartingCharge(told), 1e-6);
        Near(Night, StartingCharge(later), 1e-6);
    }

    [Fact]
    public async Task An_appliance_that_has_run_by_midnight_does_not_run_again_and_a_months_peak_is_paid_once()
    {
        await using var exchange = await Exchange.Start();
        var village = await Found(exchange, SettlementRule.Firm);
        var devices = $"{Base}, {Sun}, {{type: appliance, power: 2, duration: 2, earliest: '14:00', latest: '06:00'}}";
        const string Peak = "peakPrice: 4, peakPeriod: month, ";

        var first = await Award(exchange, village, day: 0, devices, Peak);
        var second = await Award(exchange, village, day: 1, devices, Peak);

        // Before the first day the machine was taken to start as late as it could, so that day's morning holds a whole run.
        Near(8, first.Device("appliance").Numbers("energy").Sum(), 1e-9);
        Near(4, second.Device("appliance").Numbers("energy").Sum(), 1e-9);
        Near(4 * 2.5, first.Number("supplierCost"), 1e-6);
        Near(0, second.Number("supplierCost"), 1e-6);
    }

    private static string Battery(int initial) => $"{{type: battery, capacity: 12, power: 4, efficiency: 1, initial: {initial}}}";

    private static double StartingCharge(JsonElement award) =>
        award.Device("battery").Numbers("charge")[0] - award.Device("battery").Numbers("energy")[0];

    private static Task<Village> Found(Exchange exchange, SettlementRule rule) =>
        Village.Found(exchange, Village.Settings with { SlotMinutes = 60, Settlement = rule, Rule = "auto", Rounds = 6 }, size: 1);

    private static async Task<JsonElement> Award(Exchange exchange, Village village, int day, string devices, string keys = "")
    {
        await village.Start(Village.Day.AddDays(day));
        var file = exchange.Folder.Write("home.yaml", $$"""
            format: 1
            timeZone: Europe/Vienna
            slot: 1h
            grid: {import: 0.3, export: 0.1}
            members: [{name: home, {{keys}}devices: [{{devices}}]}]
            """);
        return await OneHome.Award(exchange, village, 0, file);
    }
}
