using System.Globalization;
using ClockExchange.Scenarios;
using ClockExchange.Studies;
using ClockExchange.Studies.Days;
using NodaTime;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Studies.Days;

public sealed class ManyDaysTests
{
    private static readonly string Roof = Home("roof", "{type: solar, profile: {daily: {'09:00': 3, '16:00': 0}, unit: kW}}");

    [Theory]
    [InlineData("2026-10-25", 100, "2026-10-25T02:00:00+01:00")]
    [InlineData("2027-03-28", 92, "2027-03-28T04:00:00+02:00")]
    public void Every_quarter_hour_of_a_clock_change_is_priced_and_billed(string day, int slots, string thirteenth)
    {
        using var street = new Street { Start = day };
        var result = Run.Json("clear", street.Write(Home("a", Load("1"))), "--out", street.Folder["out"]);
        Near([.. Enumerable.Repeat(0.3, slots)], result.Numbers("prices"), 1e-9);
        Assert.Equal(thirteenth, Rows(street, "products.csv")[12]["start"]);
        Assert.Equal(slots, Rows(street, "schedules.csv").Length);
        Assert.Equal(Invariant($"{slots * 0.3m:0.00}"), Rows(street, "bills.csv")[0]["cost"]);
    }

    [Theory]
    [InlineData("auto", "2026-10-24", 100)]
    [InlineData("cce", "2027-03-27", 92)]
    public void A_range_across_a_clock_change_adds_up_for_each_member(string rule, string start, int slots)
    {
        using var street = new Street { Start = start };
        var result = Run.Json("clear", street.Write(Home("a", Load("1")), Roof), "--days", "3", "--rule", rule);
        Assert.Equal([96, slots, 96], result.Items("days").Select(day => day.Numbers("prices").Length));
        Near([(192 + slots) * 0.3, -3 * 21 * 0.05], [.. result.Items("members").Select(member => member.Number("costAlone"))],
            1e-9);
        Near(
            result.Items("days").Sum(day => day.Number("cost")),
            result.Items("members").Sum(member => member.Number("cost")),
            1e-9);
        Near(result.Number("externalCost"), result.Items("members").Sum(member => member.Number("payment")), 1e-9);
    }

    [Fact]
    public void An_EV_plugged_in_across_midnight_carries_its_need_into_the_next_day()
    {
        // On Friday it must charge 6 kWh and may leave 24. On Saturday evening it is paid to charge all 30.
        using var street = new Street
        {
            Start = "2026-06-19",
            Grid = "{import: {daily: [0.3], weekend: {'00:00': 0.3, '12:00': -0.1}}, export: -0.2}",
        };
        var days = Clear(street.Write(Home("a", "{type: ev, arrival: '15:00', departure: '06:00', energy: 30, power: 4}")), 3);
        double[][] flows = [.. days.Select(day => day.Members[0].Home!.Plan.Devices[0].Flows)];
        Near([24, 6, 24, 30, 0, 30], [.. flows.SelectMany(day => new[] { day[..48].Sum(), day[48..].Sum() })], 1e-6);
    }

    [Fact]
    public void Each_day_starts_from_the_states_that_the_last_one_ended_with()
    {
        using var street = new Street();
        var days = Clear(
            street.Write(
                Home("a", Load("1"), "{type: battery, capacity: 10, power: 5, efficiency: 1, initial: 10, final: 2}"),
                Home("b", "{type: heatPump, power: 3, cop: 4, heatLoss: 0.2, outdoor: 0, initial: 22, final: 20}")),
            2);
        Near([88 * 0.3, 96 * 0.3], [.. days.Select(day => day.Members[0].Home!.CostAlone)], 1e-9);
        Near(24 * 0.3, days[1].Members[1].Home!.CostAlone, 1e-6);
        Assert.True(days[0].Members[1].Home!.CostAlone < 23 * 0.3);
    }

    [Theory]
    [InlineData("auto-1")]
    [InlineData("cce")]
    public void Each_day_starts_from_the_last_prices_at_the_same_time_of_day(string rule)
    {
        using var street = new Street { Start = "2026-10-24" };
        var days = Clear(street.Write(Home("a", Load("0.5")), Roof), 2, rule);
        var (last, first) = (days[0].Outcome.Prices, days[1].Outcome.Rounds[0].Prices);
        Near([.. last[..12], .. last[8..]], first, 1e-12);
        Assert.NotEqual(last[35], last[36]);
    }

    [Fact]
    public void A_warning_of_many_days_is_told_once()
    {
        using var street = new Street();
        var devices = "{type: appliance, power: 1, duration: 1.1}, "
            + "{type: ev, arrival: '23:00', departure: '01:00', energy: 9, power: 4, days: tue}";
        var run = Run.Done("clear", street.Write(Home("flat 1", devices), Home("flat 2", devices)), "--to", "2026-06-24");
        var lines = run.Error.Trim().Split('\n');
        Assert.Equal(4, lines.Length);
        Assert.EndsWith("(on every day)", lines[1], StringComparison.Ordinal);
        Assert.EndsWith("a shortfall of 1 kWh (on 2026-06-16; the like on 2 of the 10 days)", lines[3], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("does not cover 2026-06-17", "--days", "3")]
    [InlineData("does not cover 2026-06-14", "--day", "2026-06-14")]
    [InlineData("before the first day", "--to", "2026-06-14")]
    [InlineData("3660 days", "--to", "2126-06-14")]
    [InlineData("Give one of them", "--to", "2026-06-15", "--days", "1")]
    [InlineData("a date such as", "--day", "15.6.2026")]
    [InlineData("--step is for", "--step", "1")]
    [InlineData("one day at a time", "--days", "1", "--rule", "mlcce", "--load-learning", "x")]
    public void A_wrong_range_is_refused_and_nothing_is_written(string part, params string[] flags)
    {
        using var street = new Street();
        var file = street.Write(Home("a", Load($"{{file: {street.Hourly("load.csv", "kWh", _ => "1")}}}")));
        Run.Of(["clear", file, "--out", street.Folder["out"], .. flags]).AssertRefused(part);
        Assert.False(Directory.Exists(street.Folder["out"]));
    }

    [Fact]
    public void The_bills_of_the_example_add_up_to_the_cent()
    {
        using var street = new Street();
        var result = Run.Json(
            "clear", Repository.File("examples/street/street.yaml"), "--days", "2", "--rounds", "5", "--out",
            street.Folder["out"]);
        var bills = Rows(street, "bills.csv").Select(row => row.Where(cell => cell.Key != "name")
            .ToDictionary(cell => cell.Key, cell => decimal.Parse(cell.Value, CultureInfo.InvariantCulture))).ToList();
        Assert.Equal(Math.Round((decimal)result.Number("externalCost"), 2), bills.Sum(bill => bill["payment"]));
        Assert.All(bills.Zip(result.Items("members")), each =>
        {
            var (bill, member) = each;
            Assert.Equal(bill["payment"], bill["market"] + bill["importCharge"] + bill["fee"] + bill["credit"]);
            Assert.Equal(bill["cost"], bill["payment"] + bill["localFee"] + bill["supplierCost"]);
            Assert.Equal(member.Number("cost"), (double)bill["cost"], 0.025);
            Assert.Equal(member.Number("costAlone") - member.Number("cost"), (double)bill["saving"], 0.01);
            Assert.Equal(bill["costAlone"], bill["cost"] + bill["saving"]);
            Assert.Equal(0, member.Number("daysWorseOff"));
        });
        Near(-result.Number("cost"), result.Number("welfare"), 1e-9);
    }

    [Fact]
    public void Welfare_is_minus_cost_and_discomfort_under_a_fee()
    {
        using var street = new Street { Top = "localFee: 0.04", Slot = "60min" };
        var result = Run.Json("clear", street.Write(
            Home("a", Load("2"), "{type: heatPump, power: 3, heatLoss: 0.2, outdoor: 0, warmth: 0.015}"), Roof));
        var home = result.Items("members")[0];
        Assert.All(["discomfort", "localFee", "importCharge"], field => Assert.True(home.Number(field) > 0.01, field));
        Near(
            -result.Items("members").Sum(member => member.Number("cost") + member.Number("discomfort")),
            result.Number("welfare"),
            1e-9);
        Near(0.04 * 21, home.Number("localFee"), 1e-6);
        Assert.Empty(result.Items("negativeUtility"));
    }

    [Fact]
    public void Respond_takes_a_day()
    {
        using var street = new Street();
        var result = Run.Json("respond", street.Write(Home("a", Load("1"))), "--prices", "0.1", "--day", "2026-10-25");
        Near(-10, result.Items("members")[0].Number("utility"), 1e-9);
    }

    private static Clearing[] Clear(string file, int count, string rule = "auto")
    {
        var source = ScenarioFile.Open(file);
        var first = source(null);
        LocalDate? last = first.Day!.Date.PlusDays(count - 1);
        ImmutableArray<double> ramp = [.. first.Products.Select(product => 0.1 + (0.001 * product.Slot))];
        var days = new DayByDay(
            source, (scenario, prices) => Clearing.Run(scenario, rule, new() { StartPrices = prices ?? ramp }, new()));
        return [.. days.Run(first, last)];
    }

    private static Dictionary<string, string>[] Rows(Street street, string file)
    {
        var lines = File.ReadAllLines(street.Folder[$"out/{file}"]).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
