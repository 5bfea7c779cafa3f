using ClockExchange.Billing;

namespace ClockExchange.Server.Tests.Agent;

public sealed class ForecastBidTests
{
    private const string Home = """
        format: 1
        timeZone: Europe/Vienna
        slot: 1h
        grid: {import: 0.3, export: 0.08}
        members:
          - name: home
            devices:
              - {type: load, profile: {file: load.csv, unit: kWh}}
              - {type: battery, capacity: 8, power: 4, initial: 6, final: 1, efficiency: 1}
        """;

    [Theory]
    [InlineData(SettlementRule.Firm, 21, 1)]
    [InlineData(SettlementRule.Tariff, 21, 3)]
    [InlineData(SettlementRule.Tariff, 19, 1)]
    public async Task A_home_bids_a_forecast_unless_under_tariff_its_file_holds_the_day(SettlementRule rule, int lastDay, double bid)
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Found(exchange, rule)).Start();

        var award = await OneHome.Award(exchange, village, 0, Write(exchange, firstDay: 1, lastDay));

        Assert.All(award.Device("load").Numbers("energy"), energy => Near(bid, energy, 1e-9));
    }

    [Fact]
    public async Task It_starts_where_its_last_plan_ended_and_bids_nothing_without_a_history()
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Found(exchange, SettlementRule.Firm)).Start();
        (await OneHome.Bid(exchange, village, 0, Write(exchange, firstDay: 20, lastDay: 21))).AssertRefused("no past weeks", "'forecast'");

        var file = Write(exchange, firstDay: 1, lastDay: 19);
        var first = (await OneHome.Award(exchange, village, 0, file)).Device("battery");
        await village.Start(Village.Day.AddDays(1));
        var second = (await OneHome.Award(exchange, village, 0, file)).Device("battery");

        Assert.True(first.Numbers("charge")[^1] < 5);
        Near(first.Numbers("charge")[^1], second.Numbers("charge")[0] - second.Numbers("energy")[0], 1e-9);
    }

    private static Task<Village> Found(Exchange exchange, SettlementRule rule) =>
        Village.Found(exchange, Village.Settings with { SlotMinutes = 60, Settlement = rule }, size: 1);

    /// <summary>A load of 1 kWh an hour in June, and of 3 from the day before delivery on.</summary>
    private static string Write(Exchange exchange, int firstDay, int lastDay)
    {
        var rows =
            from day in Enumerable.Range(firstDay, lastDay - firstDay + 1)
            from hour in Enumerable.Range(0, 24)
            select Invariant($"2026-06-{day:D2} {hour:D2}:00,{(day < 20 ? 1 : 3)}");
        exchange.Folder.Write("load.csv", string.Join('\n', rows.Prepend("time,load")));
        return exchange.Folder.Write("home.yaml", Home);
    }
}
