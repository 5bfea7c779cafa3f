using ClockExchange.Series;

namespace ClockExchange.Tests.Series;

public sealed class PublishedSeriesTests : SeriesTest
{
    private const string Entsoe = "prices/entsoe_FR_2022_hourly.csv";
    private const string EntsoeNew = "prices/entsoe_newgui_FI_2025_15min_mar-oct.csv";
    private const string Smard = "prices/smard_2024_hourly.csv";
    private const string Energinet = "prices/energidataservice_elspot_2024-10.csv";
    private const string Agile = "prices/octopus_agile_2020-08_2021-01.csv";
    private const string Aemo = "prices/aemo_PRICE_AND_DEMAND_202410_NSW1.csv";
    private const string Octopus = "meters/octopus_consumption_2020-08_2021-01.csv";
    private const string Fluvius = "meters/fluvius_en_15min_2023Q4.csv";
    private const string Redes = "meters/e-redes_15min.xlsx";
    private const string HomeWizard = "meters/homewizard_cumulative_2022-09.csv";
    private const string Enel = "meters/e-distribuzione_day_rows_2024-09.csv";
    private const string Enedis = "meters/enedis_courbe_de_charge_2020.csv";
    private const string Wien = "meters/wienernetze_2023.csv";
    private const string Nem12 = "meters/nem12_solar_5min_2023-03.csv";

    [Theory]
    [InlineData(Entsoe, "", "2022-03-27", 23, 4.77407)]
    [InlineData(Entsoe, "--column Price --unit EUR/MWh --time-zone Europe/Paris", "2022-10-30", 25, 2.91556)]
    [InlineData(EntsoeNew, "--column Day-ahead --time-zone CET", "2025-03-30", 92, 5.32652)]
    [InlineData(EntsoeNew, "", "2025-10-26", 100, 0.68424)]
    [InlineData(Smard, "--column Deutschland/Luxemburg --time-zone Europe/Berlin", "2024-03-31", 23, 1.27524)]
    [InlineData(Smard, "--column deutschland", "2024-10-27", 25, 2.25835)]
    [InlineData(Energinet, "--column SpotPriceEUR --where PriceArea=DK1 --unit EUR/MWh --time-zone Europe/Copenhagen",
        "2024-10-27", 25, 2.22177)]
    [InlineData(Energinet, "--column DK1 --unit EUR/MWh", "2024-10-27", 25, 2.22177)]
    [InlineData(Agile, "--column value_inc_vat --unit p/kWh --time-zone Europe/London", "2020-10-25", 50, 3.74052)]
    [InlineData(Aemo, "--column RRP --unit AUD/MWh --stamps end --time-zone Australia/Brisbane", "2024-10-06", 288, 3.91642)]
    [InlineData(Aemo, "--column rrp --unit $/MWh --time-zone +10:00", "2024-10-06", 288, 3.91642)]
    [InlineData(Octopus, "--column consumption --unit kWh --time-zone Europe/London", "2020-10-25", 50, 12.555)]
    [InlineData(Octopus, "--unit kWh", "2020-10-25", 50, 12.555)]
    [InlineData(Fluvius, "--column Volume --where Register=Offtake --time-zone Europe/Brussels", "2023-10-29", 100, 24.7)]
    [InlineData(Fluvius, "--where Register=Offtake^Night --unit kWh --time-zone Europe/Brussels", "2023-10-29", 100, 24.7)]
    [InlineData(Fluvius, "--column injection", "2023-10-29", 100, 2.805)]
    [InlineData(Redes, "--column Consumo --stamps end --time-zone Europe/Lisbon", "2024-10-27", 100, 14.808)]
    [InlineData(Redes, "", "2025-03-30", 92, 31.647)]
    [InlineData(HomeWizard, "--column Import --time-zone Europe/Amsterdam", "2022-09-15", 96, 43.829)]
    [InlineData(HomeWizard, "--column Export^T1+Export^T2", "2022-09-15", 96, 28.933)]
    [InlineData(HomeWizard, "--column Export^T1^kWh --column Export^T2^kWh", "2022-09-15", 96, 28.933)]
    [InlineData(Enel, "--unit kWh --time-zone Europe/Rome", "2024-09-01", 96, 11.613)]
    [InlineData(Enedis, "--column Valeur --unit W --stamps end --time-zone Europe/Paris", "2020-05-13", 48, 81.368)]
    [InlineData(Enedis, "", "2020-05-13", 48, 81.368)]
    [InlineData(Wien, "--column Verbrauch --time-zone Europe/Vienna", "2023-10-29", 100, 19.075)]
    [InlineData(Nem12, "--column E1", "2023-03-15", 288, 8.987)]
    [InlineData(Nem12, "--where channel=B1 --time-zone Australia/Brisbane", "2023-03-15", 288, 21.358)]
    [InlineData(Nem12, "--column export", "2023-03-15", 288, 21.358)]
    public void A_day_has_its_check_value(string file, string flags, string day, int count, double sum)
    {
        var series = Run.Json(Arguments(Repository.Shared("files/" + file), $"{flags} --day {day}"));
        var intervals = series.Items("intervals");

        Assert.Equal(count, intervals.Length);
        Near(sum, intervals.Sum(interval => interval.Number("value")), 1e-7);
        Assert.StartsWith(day + "T00:00:00", intervals[0].Text("start"), StringComparison.Ordinal);
        Assert.All(intervals.Zip(intervals.Skip(1)), pair => Assert.Equal(pair.First.Text("end"), pair.Second.Text("start")));
    }

    [Theory]
    [InlineData(Fluvius, "--time-zone Europe/Brussels", "--where \"Register=offtake\"")]
    [InlineData(Energinet, "--column EUR --unit EUR/MWh", "--where \"PriceArea=")]
    [InlineData(Energinet, "--column DKK --where PriceArea=DK1 --unit EUR/MWh", "in DKK")]
    [InlineData(Energinet, "--where PriceArea=DK --unit EUR/MWh", "'DK2', 'DK1'")]
    [InlineData(Agile, "--column inc", "--unit")]
    [InlineData(Aemo, "--column RRP --unit AUD/MWh --time-zone Australia/Sydney", "--file-zone +10:00")]
    [InlineData(HomeWizard, "--column T1", "'Import T1 kWh', 'Export T1 kWh'")]
    [InlineData(Smard, "--column Danemark", "'Dänemark 2")]
    public void What_is_ambiguous_gets_its_fix(string file, string flags, string fix) =>
        Run.Of(Arguments(Repository.Shared("files/" + file), flags)).AssertRefused(fix);

    [Theory]
    [InlineData(Fluvius, "123456879123456789", "2023-10-29", 24.7, 2.805)]
    [InlineData(HomeWizard, null, "2022-09-15", 43.829, 28.933)]
    [InlineData(Nem12, "NMI1234567", "2023-03-15", 8.987, 21.358)]
    public void An_upload_gives_both_directions_of_its_meter(string file, string? id, string date, double import, double export)
    {
        var day = Day(date, zone: file == Nem12 ? "Australia/Brisbane" : "Europe/Brussels");
        var bytes = File.ReadAllBytes(Repository.Shared("files/" + file));
        var meters = MeterFile.Read("upload", bytes, new(day.Zone)).Meters;

        Assert.Equal(
            [(id, MeterDirection.Import, import), (id, MeterDirection.Export, export)],
            meters.Select(meter => (meter.Id, meter.Direction, Math.Round(meter.Energy.Resample(day).Sum(), 6))));
    }

    [Fact]
    public void The_community_report_gives_each_meter_and_its_allocation()
    {
        var bytes = File.ReadAllBytes(Repository.Shared("files/communities/eda_report_2023-08.xlsx"));
        var report = MeterFile.Read("report", bytes, new(Day("2023-08-01", zone: "Europe/Vienna").Zone));
        var meters = report.Meters.ToLookup(meter => meter.Direction);
        static double Sum(TimeSeries? series) => series!.Intervals().Sum(interval => interval.Value!.Value);

        Assert.Equal([10.902, 0.011, 62.213, 4.198, 84.867], meters[MeterDirection.Import].Select(
            each => Math.Round(Sum(each.Shared), 3)));
        Near(752.149, meters[MeterDirection.Import].Sum(meter => Sum(meter.Energy)), 1e-6);
        Near(2668.237, meters[MeterDirection.Export].Sum(meter => Sum(meter.Energy)), 1e-6);
        Assert.Equal(162.191, meters[MeterDirection.Export].Sum(meter => Sum(meter.Shared)), 1e-3);
        Assert.Equal(("AT0099990000000000000000000000011", "Member 11"), (report.Meters[^1].Id, report.Meters[^1].Name));
        Assert.Contains("Member 7", Assert.Single(report.Warnings), StringComparison.Ordinal);
    }
}
