using ClockExchange.Series;

namespace ClockExchange.Tests.Series;

public sealed class SeriesCacheTests : SeriesTest
{
    private static readonly DeliveryDay Midsummer = Day("2026-06-21");
    private readonly SeriesCache cache = new();

    [Theory]
    [InlineData("1", "kWh")]
    [InlineData("4", "kW")]
    [InlineData("4000", "W")]
    [InlineData("1000", "Wh")]
    [InlineData("0.001", "MWh")]
    public void Energy_and_power_give_the_same_slots(string value, string unit)
    {
        var path = Write("time,load" + Rows(96, i => $"2026-06-21 {i / 4}:{i % 4 * 15:00},{value}"));
        var slots = cache.Energy(path, new() { Unit = unit }, Midsummer);

        Assert.Equal(Enumerable.Repeat(1.0, 96), slots.Values);
        Assert.Empty(slots.Warnings);
    }

    [Fact]
    public void Hourly_prices_are_repeated() => Assert.Equal(
        Enumerable.Range(0, 96).Select(i => (double)(i / 4)),
            Price(Hourly("EUR/kWh", i => $"{i}"), new(), Midsummer, "EUR").Values);

    [Theory]
    [InlineData(5, 15)]
    [InlineData(10, 15)]
    [InlineData(60, 15)]
    [InlineData(15, 60)]
    [InlineData(45, 30)]
    public void Resampling_agrees_with_counting_minutes(int minutes, int slot)
    {
        var random = new Random(minutes);
        int[] values = [.. Enumerable.Range(0, 1440 / minutes).Select(_ => random.Next(10))];
        var path = Write("time,x" + Rows(values.Length, i => $"2026-06-21 {i * minutes / 60}:{i * minutes % 60:00},{values[i]}"));
        var bySlot = Enumerable.Range(0, 1440).Select(minute => (double)values[minute / minutes]).Chunk(slot).ToList();
        var day = Day("2026-06-21", slot);

        Near(bySlot.ConvertAll(part => part.Sum() / minutes), cache.Energy(path, new() { Unit = "kWh" }, day).Values, 1e-12);
        Near(bySlot.ConvertAll(part => part.Average()), Price(path, new() { Unit = "EUR/kWh" }, day, "EUR").Values, 1e-12);
    }

    [Theory]
    [InlineData("Price [EUR/MWh]", "200.04", "EUR")]
    [InlineData("price_eur_mwh", "200.04", "EUR")]
    [InlineData("Preis (ct/kWh)", "20.004", "EUR")]
    [InlineData("Unit rate (p/kWh)", "20.004", "GBP")]
    [InlineData("Pris øre/kWh", "20.004", "DKK")]
    [InlineData("LBMP ($/MWHr)", "200.04", "USD")]
    [InlineData("$ per MWh", "200.04", "AUD")]
    public void Prices_become_main_units_per_kWh(string header, string value, string currency) =>
        Near(0.20004, Price(Hourly(header, _ => value), new(), Midsummer, currency).Values[0], 1e-15);

    [Theory]
    [InlineData("price", null, "Give unit: with")]
    [InlineData("price per kWh", null, "Give unit: with")]
    [InlineData("price [DKK/kWh]", null, "DKK/kWh, but the scenario's currency is EUR")]
    [InlineData("price", "p/kWh", "GBP/kWh, but")]
    [InlineData("price [$/kWh]", null, "$/kWh, but")]
    [InlineData("PriceDKK", "EUR/MWh", "in DKK")]
    [InlineData("load [kWh]", null, "a price is needed")]
    [InlineData("price", "EUR", "unknown unit 'EUR'")]
    public void A_price_needs_its_unit_and_the_right_currency(string header, string? unit, string message) =>
        Refused(() => Price(Hourly(header, _ => "200.04"), new() { Unit = unit }, Midsummer, "EUR"), message);

    [Fact]
    public void Temperatures_become_degrees_Celsius() =>
        Near(10, cache.Slots([Hourly("Outside (°F)", _ => "50")], new(), Midsummer, Quantity.Temperature).Values[95], 1e-12);

    [Fact]
    public void A_blank_price_is_missing_and_a_zero_is_kept()
    {
        var path = Hourly("EUR/kWh", i => i switch { 1 => "", 2 => "0", _ => "1" });

        Assert.Equal([1, null, 0, 1], Values(Run.Json("series", path))[..4]);
        Refused(() => Price(path, new(), Midsummer, "EUR"), "2026-06-21 01:00+02:00", "fill: previous");
    }

    [Theory]
    [InlineData("zero", 0, 0, 0)]
    [InlineData("previous", 3, 3, 6)]
    [InlineData("linear", 4, 5, 6)]
    public void Gaps_are_filled_on_request_and_reported(string fill, double first, double second, double last)
    {
        var path = Write("time,kW"
            + Rows(23, i => i == 2 ? "" : $"2026-06-21 {i}:00,{i switch { 0 => "3", 1 => "-", _ => "6" }}"));
        var slots = cache.Energy(path, new() { Fill = Enum.Parse<GapFill>(fill, true) }, Day("2026-06-21", 60));

        Assert.Equal([3, first, second, 6, last], [.. slots.Values[..4], slots.Values[^1]]);
        Assert.Contains("3 intervals, now filled", Assert.Single(slots.Warnings), StringComparison.Ordinal);
        Assert.Contains("3 intervals, now filled", Run.Done("series", path, "--fill", fill).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_day_outside_the_file_names_the_span() =>
        Refused(() => cache.Energy(Hourly("kW", _ => "1"), new(), Midsummer.Next), "2026-06-22", "from 2026-06-21 00:00+02:00");

    [Fact]
    public void A_file_is_read_once_for_all_columns_days_and_threads()
    {
        var path = Write("time" + Rows(20, j => $"home-{j}").Replace('~', ',')
            + Rows(48, i => $"2026-06-{21 + (i / 24)} {i % 24}:00" + Rows(20, j => $"{j}").Replace('~', ',')));
        cache.Read(path, new() { Column = "home-0", Unit = "kW" });
        File.Delete(path);

        Parallel.For(0, 200, k => Assert.Equal(24 * (k % 20), cache.Energy(
            Path.Combine(Folder.Root, ".", Path.GetFileName(path)),
            new() { Column = $"home-{k % 20}", Unit = "kW" },
            k < 100 ? Midsummer : Midsummer.Next).Values.Sum()));
    }

    [Theory]
    [InlineData("bytes", "larger than the limit")]
    [InlineData("rows", "limit of 24 rows")]
    [InlineData("columns", "limit of 1 columns")]
    [InlineData("cells", "limit of 49 cells")]
    [InlineData("intervals", "limit of 23 intervals")]
    public void A_file_past_a_limit_is_refused(string limit, string message)
    {
        var path = Hourly("kW", _ => "1");
        var exact = new SeriesLimits
        {
            Bytes = (int)new FileInfo(path).Length,
            Rows = 25,
            Columns = 2,
            Cells = 50,
            Intervals = 24
        };
        var tight = limit switch
        {
            "bytes" => exact with { Bytes = exact.Bytes - 1 },
            "rows" => exact with { Rows = 24 },
            "columns" => exact with { Columns = 1 },
            "cells" => exact with { Cells = 49 },
            _ => exact with { Intervals = 23 },
        };

        Assert.Equal(24, new SeriesCache(exact).Energy(path, new(), Midsummer).Values.Sum());
        Refused(() => new SeriesCache(tight).Energy(path, new(), Midsummer), message);
    }

    [Fact]
    public void A_mistyped_year_does_not_fill_the_memory() =>
        Try("time,kW~2026-06-21 00:00,1~2026-06-21 00:01,1~2126-06-21 00:02,1", "--time-zone UTC")
            .AssertRefused("lines 3 and 4", "limit");

    private static void Refused(Func<object> read, params string[] parts)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    private string Hourly(string header, Func<int, string> value) =>
        Write($"time,{header}" + Rows(24, i => $"2026-06-21 {i}:00,{value(i)}"));

    private SlotValues Price(string path, SeriesOptions options, DeliveryDay day, string currency) =>
        cache.Slots([path], options, day, Quantity.Price, currency);
}
