using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Studies.Backtests;
using static ClockExchange.Tests.Studies.Backtests.MeasuredStreet;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Studies.Backtests;

public sealed class BacktestTests
{
    private static readonly string[] Inflexible =
        [Home("a", Load(Column("a"))), Home("b", Load(Column("b")), Solar(Column("sun")))];

    [Theory]
    [InlineData("firm")]
    [InlineData("posted")]
    public void The_bills_follow_from_the_meters_by_the_legal_key(string settlement)
    {
        // The run spans the end of a month and a change of the clocks.
        using var street = new MeasuredStreet(Noisy, first: new(2026, 3, 24));
        var result = Run.Json(
            street.Command(Varied(), from: 4, days: 5, "--settlement", settlement, "--out", street.Folder["out"]));
        var lines = File.ReadAllLines(street.Folder["out/meters.csv"]);
        Assert.Equal("time,roof,store,car,warm,wash", lines[0]);
        double[][] slots = [.. lines.Skip(1).Select(line => line.Split(',')[1..].Select(Parse).ToArray())];
        Assert.Equal((5 * 24) - 1, slots.Length);

        static double AtTariff(double net) => net * (net > 0 ? 0.3 : 0.05);
        static double Shared(double[] slot, int i, int sign)
        {
            var own = slot.Sum(net => Math.Max(0, sign * net));
            var other = slot.Sum(net => Math.Max(0, -sign * net));
            return own > 0 ? Math.Min(own, other) * Math.Max(0, sign * slot[i]) / own : 0;
        }

        var members = result.Items("members");
        Checks.Near(slots.Sum(slot => AtTariff(slot.Sum())), result.Number("cost"), 1e-9);
        Checks.Near(result.Number("cost"), members.Sum(member => member.Number("cost")), 1e-9);
        Checks.Near(result.Number("costAlone"), members.Sum(member => member.Number("costAlone")), 1e-9);
        Assert.Equal(0, File.ReadLines(street.Folder["out/bills.csv"]).Skip(1).Sum(line => Parse(line.Split(',')[3])), 1e-9);
        foreach (var (i, member) in members.Index())
        {
            Checks.Near(slots.Sum(slot => Shared(slot, i, 1)), member.Number("sharedBought"), 1e-9);
            Checks.Near(slots.Sum(slot => Shared(slot, i, -1)), member.Number("sharedSold"), 1e-9);
            Checks.Near(slots.Sum(slot => AtTariff(slot[i])), member.Number("costAtTariff"), 1e-9);
            Assert.True(member.Number("cost") <= member.Number("costAtTariff") + 1e-9);
        }
    }

    [Fact]
    public void Under_tariff_each_error_is_paid_at_the_members_own_prices()
    {
        // The forecasts of 2 and -2 kWh match in the auction. Then the load is 3 and the roof gives 3.
        using var street = new MeasuredStreet((_, day, _) => day < 5 ? 2 : 3);
        string[] homes = [Home("a", Load(Column("a"))), Home("b", Solar(Column("sun")))];
        Checks.Near(24 * (0.3 - 0.05), Run.Json(street.Command(homes, 5, 1, "--settlement", "tariff")).Number("cost"), 1e-6);
        Checks.Near(0, Run.Json(street.Command(homes, 5, 1)).Number("cost"), 1e-6);
    }

    [Fact]
    public void With_no_community_a_battery_serves_its_home_and_a_car_waits_for_the_cheap_hours()
    {
        using var street = new MeasuredStreet(
            (column, _, hour) => column != "sun" ? 1 : hour is 11 or 12 ? 5 : 0,
            grid: "{import: {daily: {'02:00': 0.1, '04:00': 0.3}}, export: 0.05}");
        string[] homes =
        [
            Home("store", Load(Column("a")), Solar(Column("sun")), "{type: battery, capacity: 6, power: 5, efficiency: 1}"),
            Home("car", "{type: ev, arrival: '00:00', departure: '07:00', energy: 8, power: 4}"),
        ];
        var members = Run.Json(street.Command(homes, 5, 1)).Items("members");

        // Of 22 dark hours the battery covers 6, and 2 of the others are cheap. 2 kWh do not fit into it.
        Checks.Near((14 * 0.3) + (2 * 0.1) - (2 * 0.05), members[0].Number("costAlone"), 1e-9);
        Checks.Near(8 * 0.1, members[1].Number("costAlone"), 1e-9);
    }

    [Fact]
    public void Devices_keep_their_limits_and_start_each_day_where_the_real_one_before_ended()
    {
        using var street = new MeasuredStreet(Noisy, grid: "{import: {daily: {'20:00': 0.1, '00:00': 0.4}}, export: 0.05}");
        var charge = 2.0;
        var offSchedule = 0;
        foreach (var day in street.Trade(Varied(), from: 4, days: 5))
        {
            var home = day.Readings[1];
            var battery = home.Day.Devices[2];
            var planned = ((Household)day.Expected.Members[1].Device).Schedule(home.Award!.Package.AsSpan()).Devices[2];
            foreach (var (h, flow) in battery.Flows.Index())
            {
                charge += flow > 0 ? 0.95 * flow : flow / 0.95;
                Assert.InRange(charge, -1e-9, 6 + 1e-9);
                Assert.InRange(flow, -3, 3);
                Assert.InRange(home.Day.Meter[h], double.MinValue, 2.2 + 1e-9);
                Checks.Near(home.Day.Meter[h], home.Day.Devices.Sum(device => device.Flows[h]), 1e-9);
            }

            offSchedule += Math.Abs(charge - planned.States![^1]) > 0.01 ? 1 : 0;
        }

        Assert.True(offSchedule > 0, "The connection never kept the battery from its plan.");
    }

    [Fact]
    public void Where_every_day_is_the_same_forecasts_do_as_well_as_hindsight()
    {
        using var street = new MeasuredStreet((column, _, hour) => Noisy(column, 0, hour));
        var result = Run.Json(street.Command(Varied(), 5, 1));
        Checks.Near(result.Number("costHindsight"), result.Number("cost"), 0.002);
        var clearing = Run.Json("clear", street.Write(Varied()), "--day", street.Date(5), "--days", "1", "--rounds", "10");
        Checks.Near(clearing.Number("cost"), result.Number("costHindsight"), 1e-6);
    }

    [Fact]
    public void With_nothing_flexible_the_auction_costs_what_sharing_does_and_the_summary_says_so()
    {
        using var street = new MeasuredStreet(Noisy);
        var result = Run.Json(street.Command(Inflexible, 0, 6));
        Checks.Near(result.Number("costSharing"), result.Number("cost"), 1e-9);
        Assert.Equal([0, 0, 24, 24, 24, 24], result.Items("days").Select(day => day.Items("prices").Length));
        Assert.Contains("does not beat plain sharing here, and costs no more", Run.Done(street.Command(Inflexible, 0, 6)).Output);
    }

    [Fact]
    public void A_meter_that_is_not_netted_shares_its_imports_and_exports_apart()
    {
        using var street = new MeasuredStreet((column, _, _) => column == "sun" ? 3 : 2);
        var both = $"{{name: both, netted: false, devices: [{Load(Column("a"))}, {Solar(Column("sun"))}]}}";
        var members = Run.Json(street.Command([both, Home("b", Load(Column("b")))], 0, 1)).Items("members");
        Assert.Equal([36, 36], members.Select(member => member.Number("sharedBought")));
        Assert.Equal([72, 0], members.Select(member => member.Number("sharedSold")));
    }

    [Fact]
    public void The_result_is_the_same_at_any_thread_count_and_in_any_member_order()
    {
        using var street = new MeasuredStreet(Noisy);
        static string[] Figures(JsonElement result) =>
            [result.GetProperty("days").GetRawText(), .. result.Items("members").Select(member => member.GetRawText()).Order()];

        Assert.Equal(
            Figures(Run.Json(street.Command(Varied(), 4, 3, "--threads", "1"))),
            Figures(Run.Json(street.Command([.. Enumerable.Reverse(Varied())], 4, 3, "--threads", "3"))));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Progress_is_told_for_each_day_of_each_run_and_ends_at_the_whole(bool withHindsight)
    {
        using var street = new MeasuredStreet(Noisy);
        var file = CommunityFile.Open(street.Write(Inflexible))!;
        var shares = new ConcurrentBag<double>();
        var settings = new BacktestSettings { WithHindsight = withHindsight, Threads = 3 };
        Backtest.Run(file, file.Real(null), street.First.PlusDays(3), settings, shares.Add, TestContext.Current.CancellationToken);
        Assert.Equal(4 * (withHindsight ? 3 : 2), shares.Distinct().Count());
        Assert.Equal(1, shares.Max());
    }

    [Fact]
    public void An_interrupted_backtest_gives_no_result()
    {
        using var street = new MeasuredStreet(Noisy);
        using var interrupt = new CancellationTokenSource();
        var file = CommunityFile.Open(street.Write(Inflexible))!;
        Assert.ThrowsAny<OperationCanceledException>(() => Backtest.Run(
            file, file.Real(null), street.First.PlusDays(8), new() { Threads = 3 }, _ => interrupt.Cancel(), interrupt.Token));
    }

    [Fact]
    public void The_report_leads_with_the_four_costs_and_names_stay_text()
    {
        using var street = new MeasuredStreet(Noisy);
        string[] homes = [Home("'<script>'", Load(Column("a"))), Home("'=1+1'", Solar(Column("sun")))];
        var result = Run.Json(street.Command(homes, 4, 2, "--out", street.Folder["out"]));
        var html = File.ReadAllText(street.Folder["out/report.html"]);
        var tables = XElement.Parse(html[html.IndexOf("<body>", StringComparison.Ordinal)..^"</html>\n".Length])
            .Descendants("tbody");
        string[] keys = ["costAlone", "costSharing", "cost", "costHindsight"];
        Assert.Equal(
            keys.Select(key => Invariant($"{result.Number(key):N2}")),
            tables.First().Elements().Select(row => row.Element("td")!.Value));
        Assert.Equal(["<script>", "=1+1"], tables.Last().Descendants("th").Select(cell => cell.Value));
        Assert.Equal("time,<script>,'=1+1", File.ReadLines(street.Folder["out/meters.csv"]).First());
    }

    [Fact]
    public void What_cannot_be_backtested_is_refused_with_the_cause_and_nothing_is_written()
    {
        const string Appliance = "{type: appliance, power: 1, duration: 2}";
        const string TooMuchForecast = "{type: load, profile: 1, forecast: 5}";
        using var street = new MeasuredStreet(
            (column, day, hour) => day == 6 && hour == 3 ? double.NaN : Noisy(column, day, hour));
        string[] toFolder = ["--out", street.Folder["out"]];
        Run.Of(street.Command(Inflexible, 7, 9, toFolder)).AssertRefused("data.csv", "does not cover 2026-06-16");
        Run.Of(street.Command(Inflexible, 4, 4, toFolder)).AssertRefused("no value for 2026-06-07", "fill");
        var overloaded = $"{{name: tight, importLimit: 3, devices: [{Appliance}, {TooMuchForecast}]}}";
        Run.Of(street.Command([overloaded], 0, 2, "--threads", "3")).AssertRefused("importLimit", "no feasible schedule");
        Run.Of(street.Command(Inflexible, 0, 1, "--price", "0.1")).AssertRefused("--price is for --settlement posted");
        Run.Of(street.Command([Home("(hedge)", Load("1"))], 0, 1)).AssertRefused("kept for the operator");
        Run.Of(street.Command(["{name: p, type: producer, most: 1}"], 0, 1)).AssertRefused("'p' is a prosumer of the paper");
        Run.Of(street.Command([Home("a", $"{{type: load, profile: 1, forecast: {Column("none")}}}")], 0, 1))
            .AssertRefused("forecast", "none");
        Run.Of("backtest", Repository.File("examples/market.json")).AssertRefused("has no days");
        Run.Of("backtest", Repository.File("examples/labels.yaml")).AssertRefused("needs 'start' and 'timeZone'");
        Assert.False(Directory.Exists(street.Folder["out"]));
    }

    private static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
