using ClockExchange.Scenarios;
using ClockExchange.Series;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Scenarios.Keys;

public sealed class SeriesKeyTests
{
    [Theory]
    [InlineData("{list: 1, unit: kWh}")]
    [InlineData("{list: 4, unit: kW}")]
    [InlineData("{list: 4000, unit: W}")]
    [InlineData("{daily: {'00:00': 2}, unit: kW, factor: 2}")]
    [InlineData("{file: meter.csv, column: a, unit: kWh}")]
    [InlineData("{file: meter.csv, column: b, unit: kW}")]
    [InlineData("{file: meter.csv, column: c, unit: W}")]
    [InlineData("{file: hourly.csv}")]
    public void One_kWh_4_kW_and_4000_W_are_the_same_over_15_minutes(string profile)
    {
        using var street = new Street();
        var rows = Enumerable.Range(0, 96).Select(q => $"{street.Start} {ClockTime.Show(15 * q)},1,4,4000\n");
        street.Folder.Write("meter.csv", "time,a,b,c\n" + string.Concat(rows));
        street.Hourly("hourly.csv", "use (kWh)", _ => "4");
        var result = street.Clear(Load(profile));
        Assert.Equal(street.Clear(Load("1")).GetRawText(), result.GetRawText());
        Near(96 * 0.3, result.Items("members")[0].Number("cost"), 1e-9);
    }

    [Theory]
    [InlineData("200.04", "EUR", 1)]
    [InlineData("{list: 30, unit: ct/kWh}", "EUR", 0)]
    [InlineData("30", "JPY", 0)]
    public void A_price_that_cannot_be_per_kWh_gets_a_warning(string price, string currency, int count)
    {
        using var street = new Street { Grid = $"{{import: {price}, export: 0}}", Top = $"currency: {currency}" };
        var warnings = street.Clear(Load("1")).Items("warnings");
        Assert.Equal(count, warnings.Length);
        Assert.All(warnings, warning => Assert.Contains("give its unit", warning.GetString()));
    }

    [Fact]
    public void Hourly_prices_are_repeated_over_quarter_hours()
    {
        double[] hourly = [.. Enumerable.Range(10, 24).Select(cents => cents / 100.0)];
        using var files = new Street();
        var file = files.Folder[files.Hourly("spot.csv", "EUR/kWh", h => Invariant($"{hourly[h]}"))];
        Assert.All([List(hourly), $"{{file: '{file}'}}"], series =>
            Near([.. hourly.SelectMany(price => Enumerable.Repeat(price, 4))], ImportPrices(series), 1e-12));
    }

    [Theory]
    [InlineData(95)]
    [InlineData(32)]
    [InlineData(192)]
    public void A_list_of_another_length_names_both_counts(int count)
    {
        using var street = new Street { Grid = $"{{import: {List(Enumerable.Repeat(0.3, count))}, export: 0}}" };
        street.Try(Load("1")).AssertRefused("street.yaml:5: grid.import", $"{count} values", "96 slots");
    }

    [Fact]
    public void Hourly_energy_is_shared_out_only_when_it_has_a_unit()
    {
        using var street = new Street();
        var list = List(Enumerable.Repeat(2.0, 24));
        street.Try(Load(list)).AssertRefused("24 values", "96 slots", "unit: kWh");
        Assert.All(
            Device(street.Clear(Load($"{{list: {list}, unit: kWh}}")), "load").Numbers("energy"), kWh => Assert.Equal(0.5, kWh));
    }

    [Fact]
    public void A_price_is_spot_times_a_factor_plus_a_charge_by_the_time_of_day()
    {
        using var files = new Street();
        var spot = files.Folder[files.Hourly("spot.csv", "price", _ => "200.04")];
        Near(0.20004, ImportPrices($"{{file: '{spot}', unit: EUR/MWh}}")[0], 1e-12);
        Near(0.20004, ImportPrices("{list: 200.04, unit: EUR/MWh}")[0], 1e-12);
        var prices =
            ImportPrices($"{{file: '{spot}', unit: EUR/MWh, factor: 1.25, charge: {{daily: {{'06:05': 0.4, '22:00': 0.1}}}}}}");
        Near([0.35005, 0.35005, 0.55005, 0.65005, 0.65005, 0.35005],
            [prices[0], prices[23], prices[24], prices[25], prices[87], prices[88]], 1e-12);
    }

    [Theory]
    [InlineData("2026-06-19", 0.3)]
    [InlineData("2026-06-20", 0.2)]
    [InlineData("2026-06-21", 0.2)]
    public void A_weekend_may_have_its_own_prices(string day, double price) =>
        Assert.Equal(price, ImportPrices("{daily: [0.3], weekend: {00:00: 0.2}}", day)[50]);

    [Theory]
    [InlineData("{file: spot.csv}", "spot.csv", "unit")]
    [InlineData("{file: spot.csv, unit: DKK/MWh}", "DKK", "EUR")]
    [InlineData("{list: 2, unit: DKK/kWh}", "DKK", "EUR")]
    [InlineData("{list: 2, unit: kW}", "grid.import.unit", "EUR/kWh")]
    [InlineData("{file: gone.csv}", "gone.csv", "no such file")]
    [InlineData("{file: spot.csv, list: 1}", "exactly one", "daily")]
    [InlineData("{list: 1, fill: zero}", "fill", "goes with 'file'")]
    [InlineData("{daily: {'25:00': 1}}", "25:00", "time of day")]
    [InlineData("{daily: {'00:00': 1, '24:00': 2}}", "24:00", "twice")]
    [InlineData("{daily: [1, 2, 3, 4, 5, 6, 7]}", "daily", "evenly")]
    [InlineData("{daily: {}}", "daily", "at least one")]
    [InlineData("{file: spot.csv, where: 3}", "where", "PriceArea")]
    public void A_wrong_series_gets_one_message(string series, string part, string other)
    {
        using var street = new Street { Grid = $"{{import: {series}, export: 0.05}}" };
        street.Hourly("spot.csv", "price", _ => "200.04");
        var run = street.Try(Load("1"));
        run.AssertRefused("street.yaml:5", part, other);
        Assert.Single(run.Error.Trim().Split('\n'));
    }

    [Fact]
    public void Prices_in_two_currencies_are_refused_even_if_the_scenario_names_none()
    {
        using var street = new Street { Top = "", Grid = "{import: {file: spot.csv}, export: {list: 0.1, unit: DKK/kWh}}" };
        street.Hourly("spot.csv", "EUR/MWh", _ => "200");
        street.Try(Load("1")).AssertRefused("grid.export.unit", "DKK", "EUR");
    }

    [Fact]
    public void A_blank_price_is_missing_and_filled_only_on_request_while_zero_is_kept()
    {
        using var refused = new Street { Grid = "{import: {file: spot.csv}, export: 0}" };
        var spot = refused.Folder[refused.Hourly("spot.csv", "EUR/kWh", h => h switch { 3 => "", 5 => "0", _ => "0.2" })];
        refused.Try(Load("1")).AssertRefused("spot.csv", "no value", "03:00", "fill");

        using var filled = new Street { Grid = $"{{import: {{file: '{spot}', fill: previous}}, export: 0}}" };
        var run = filled.Try(Load("1"));
        Assert.Contains("now filled", run.Error, StringComparison.Ordinal);
        Near(23 * 4 * 0.2, filled.Clear(Load("1")).Items("members")[0].Number("costAlone"), 1e-9);
    }

    [Fact]
    public void A_fault_in_a_file_is_told_once_for_all_who_use_it()
    {
        using var street = new Street();
        var run =
            Run.Of("clear", street.Write([.. Enumerable.Range(0, 150).Select(i => Home($"h{i}", Load("{file: gone.csv}")))]));
        run.AssertRefused("gone.csv");
        Assert.Single(run.Error.Trim().Split('\n'));
    }

    [Fact]
    public void Rows_are_chosen_by_label_and_a_signed_column_splits_into_load_and_solar()
    {
        using var street = new Street();
        street.Folder.Write("net.csv", "time,meter,kWh\n" + string.Concat(
            Enumerable.Range(0, 24).Select(
                h => $"{street.Start} {h:00}:00,x,{(h < 12 ? 4 : -8)}\n{street.Start} {h:00}:00,y,9\n")));
        street.Try(Load("{file: net.csv, where: {meter: x}}")).AssertRefused("at least 0", "slot 49", "12:00", "atLeast");
        var result = street.Clear(
            Load("{file: net.csv, where: {meter: x}, atLeast: 0}"),
            "{type: solar, profile: {file: net.csv, where: meter=x, factor: -1, atLeast: 0}}");
        Assert.Equal(
            [.. Enumerable.Repeat(1.0, 48), .. Enumerable.Repeat(-2.0, 48)], result.Items("members")[0].Numbers("meter"));
    }

    [Fact]
    public void An_export_price_above_the_import_price_is_refused_or_capped_on_request()
    {
        const string Prices = "import: {daily: {'00:00': 0.3, '13:00': -0.02, '14:00': 0.3}}, export: 0.05";
        using var refused = new Street { Grid = $"{{{Prices}}}" };
        refused.Try(Load("1")).AssertRefused("slot 53", "13:00", "-0.02", "0.05", "capExport");

        using var capped = new Street { Grid = $"{{{Prices}, capExport: true}}" };
        var scenario = ScenarioFile.Load(capped.Write(Home("a", Load("1"))));
        Assert.Equal([new(0.05, 0.3), new(-0.02, -0.02)], scenario.Products[51..53].Select(product => product.Band));
        Assert.Contains("in 4 of the slots", Assert.Single(scenario.Warnings).Text, StringComparison.Ordinal);
    }

    private static double[] ImportPrices(string series, string day = "2026-06-15")
    {
        using var street = new Street { Start = day, Grid = $"{{import: {series}, export: 0}}" };
        return [.. ScenarioFile.Load(street.Write(Home("a", Load("1")))).Products.Select(product => product.Band.High)];
    }
}
