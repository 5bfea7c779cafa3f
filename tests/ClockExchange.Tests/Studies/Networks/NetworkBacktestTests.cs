using System.Text.Json;
using ClockExchange.Tests.Studies.Backtests;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Studies.Networks;

public sealed class NetworkBacktestTests
{
    private const string Car = "{type: ev, arrival: '00:00', departure: '06:00', energy: 10, power: 10, efficiency: 1}";
    private const string Grid = "{import: {daily: {'00:00': 0.3, '01:00': 0.2, '02:00': 0.22, '03:00': 0.25, '04:00': 0.3}}, export: 0}";
    private const int Rating = 16;
    private const int Days = 4;

    [Fact]
    public void The_margin_keeps_the_real_meters_within_the_limit()
    {
        var (kept, meters) = Backtest();
        var hours = kept.GetProperty("overloadedHours");
        Assert.Equal(Days, hours.Number("alone"));
        Assert.Equal(Days, hours.Number("market"));
        Assert.Equal(0, hours.Number("withinNetwork"));
        Assert.InRange(meters.Max(), Rating - 1, Rating + 0.01);
    }

    [Fact]
    public void Without_it_each_day_above_the_forecast_is_overloaded()
    {
        var (bare, meters) = Backtest("--no-margin");
        Assert.Equal(Days / 2, meters.Count(flow => flow > Rating + 0.1));
        Assert.Equal(Days / 2, bare.GetProperty("overloadedHours").Number("withinNetwork"));
    }

    [Fact]
    public void A_rule_that_knows_no_limits_has_no_run_within_them()
    {
        var hours = Backtest("--rule", "cce").Result.GetProperty("overloadedHours");
        Assert.Equal(JsonValueKind.Null, hours.GetProperty("withinNetwork").ValueKind);
        Assert.Equal(Days, hours.Number("market"));
    }

    /// <summary>Two cars want the same hour, in which a load of 1 or 3 kW takes turns from day to day.</summary>
    private static (JsonElement Result, double[] Meters) Backtest(params string[] flags)
    {
        using var street = new MeasuredStreet((_, day, hour) => hour == 1 && day % 2 == 0 ? 3 : 1, Grid);
        var command = street.Command(
            [Home("a", Load(MeasuredStreet.Column("a")), Car), Home("b", Car)], from: 6, Days, ["--out", street.Folder["out"], .. flags]);
        File.AppendAllText(command[1], $"\nnetwork: {{transformer: {Rating}}}\n");
        var result = Run.Json(command);
        var rows = File.ReadLines(street.Folder["out/meters.csv"]).Skip(1);
        return (result, [.. rows.Select(row => row.Split(',')[1..].Sum(cell => JsonSerializer.Deserialize<double>(cell)))]);
    }
}
