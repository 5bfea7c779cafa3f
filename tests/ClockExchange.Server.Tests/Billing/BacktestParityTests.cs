using System.Globalization;
using System.Text.Json;
using ClockExchange.Billing;
using ClockExchange.Server.Tests.Agent;

namespace ClockExchange.Server.Tests.Billing;

/// <summary>What a backtest promises is what the live exchange bills.</summary>
public sealed class BacktestParityTests
{
    private const int Homes = 4;
    private const int DaysOfHistory = 6;

    // The hedge of the third and fourth day rests on the errors of the first two.
    private const int Days = 4;

    private const string Street = """
        format: 1
        timeZone: Europe/Vienna
        start: 2026-07-01
        slot: 1h
        grid: {import: {daily: {"00:00": 0.2, "06:00": 0.3, "18:00": 0.35}}, export: 0.07}
        localFee: 0.02
        members:
          - name: home-00
            devices:
              - {type: load, profile: {file: past.csv, column: load-0, unit: kWh}}
              - {type: solar, profile: {file: past.csv, column: sun-0, unit: kWh}}
              - {type: battery, capacity: 8, power: 3, initial: 2, final: 2}
          - name: home-01
            tariff: {import: 0.33, export: 0.03}
            devices:
              - {type: load, profile: {file: past.csv, column: load-1, unit: kWh}}
              - {type: ev, arrival: "10:00", departure: "20:00", energy: 9, power: 7.4}
          - name: home-02
            devices:
              - {type: load, profile: {file: past.csv, column: load-2, unit: kWh}}
              - {type: solar, profile: {file: past.csv, column: sun-2, unit: kWh}}
          - name: home-03
            devices:
              - {type: load, profile: {file: past.csv, column: load-3, unit: kWh}}
        """;

    // The days of history are shared too, so they lie in the billing period before.
    private static readonly DateOnly First = new(2026, 7, 1);

    private static readonly MarketSettings Market = new(
        "Street", "Europe/Vienna", new([0.2, 0.3, 0.3, 0.35], [0.07]), SlotMinutes: 60, LocalFee: [0.02], Rounds: 8, Seed: 7);

    [Theory]
    [InlineData(SettlementRule.Firm)]
    [InlineData(SettlementRule.Posted)]
    public async Task Agents_over_HTTP_and_a_backtest_give_the_same_bills(SettlementRule settlement)
    {
        await using var exchange = await Exchange.Start();
        var file = WriteStreet(exchange.Folder);
        var backtest = Run.Json(
            "backtest", file, "--days", $"{Days}", "--rounds", "8", "--seed", "7", "--no-hindsight",
            "--settlement", settlement.ToString().ToLowerInvariant(), "--out", exchange.Folder["out"]);
        var meters = Rows(exchange.Folder["out/meters.csv"]);

        var village = await Village.Found(exchange, Market with { Settlement = settlement }, Homes);
        await village.Change(1, new("home-01", new([0.33], [0.03])));
        for (var day = -DaysOfHistory; day < 0; day++)
        {
            await Read(village, day, (home, hour) => Load(home, day, hour) - Sun(home, day, hour));
        }

        foreach (var (day, simulated) in backtest.Items("days").Index())
        {
            await village.Start(First.AddDays(day));
            await Task.WhenAll(Enumerable.Range(0, Homes).Select(home => OneHome.Award(exchange, village, home, file)));
            var result = await village.Operator.Get<AuctionResult>($"{village.Route}/result");
            Assert.NotNull(result.Hedge);
            Assert.Equal(simulated.Numbers("prices"), result.Prices, (left, right) => Math.Abs(left - right) < 1e-9);

            await Read(village, day, (home, hour) => meters[(24 * day) + hour][home]);
            await SharedBillTests.AssertAudited(village);
        }

        var statements = JsonElement.Parse(
            await village.Operator.Send(HttpMethod.Get, $"markets/{village.Market}/statements/2026-07")).Items("members");
        var bills = Rows(exchange.Folder["out/bills.csv"]);
        Assert.Equal(bills.Select(bill => bill[2]), statements.Select(statement => statement.Number("due")));
        foreach (var (member, statement) in backtest.Items("members").Zip(statements))
        {
            Near(member.Number("sharedBought"), statement.Number("sharedBought"), 1e-6);
            Near(member.Number("sharedSold"), statement.Number("sharedSold"), 1e-6);
            Assert.Equal(member.Number("costAtTariff") - member.Number("cost"), statement.Number("saving"), tolerance: 0.02);
        }

        Assert.All(bills, bill => Assert.NotEqual(0, bill[2]));
    }

    private static double Load(int home, int day, int hour) => Math.Round(0.2 + (1.5 * Noise(home, day, hour)), 3);

    private static double Sun(int home, int day, int hour) =>
        home % 2 == 0 ? Math.Round(Math.Max(0, 6 - Math.Abs(hour - 13)) * (0.2 + Noise(home, day, 24)), 3) : 0;

    private static double Noise(int home, int day, int hour) => SeededRandom.For((25 * day) + hour, $"{home}").Uniform(0, 1);

    private static string WriteStreet(TempFolder folder)
    {
        var homes = Enumerable.Range(0, Homes).ToList();
        var rows =
            from day in Enumerable.Range(-DaysOfHistory, DaysOfHistory + Days)
            from hour in Enumerable.Range(0, 24)
            let cells = homes.Select(home => Invariant($"{Load(home, day, hour)},{Sun(home, day, hour)}"))
            select Invariant($"{First.AddDays(day):O} {hour:D2}:00,{string.Join(',', cells)}");
        var header = "time," + string.Join(',', homes.Select(home => $"load-{home},sun-{home}"));
        folder.Write("past.csv", string.Join('\n', rows.Prepend(header)));
        return folder.Write("street.yaml", Street);
    }

    private static Task Read(Village village, int day, Func<int, int, double> net) => village.ReadDay(
        First.AddDays(day),
        [.. Enumerable.Range(0, Homes).Select(home => Enumerable.Range(0, 24).Select(hour => (double?)net(home, hour)).ToArray())]);

    /// <summary>The numbers of a CSV file, without its header and first column.</summary>
    private static double[][] Rows(string path) =>
    [
        .. File.ReadLines(path).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(',')[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];
}
