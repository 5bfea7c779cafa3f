using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using NodaTime;

namespace ClockExchange.Tests.Series.Forecasts;

public sealed class RoofFitTests(ITestOutputHelper output)
{
    private static readonly DeliveryDay Day =
        new(new(2023, 8, 31), DateTimeZoneProviders.Tzdb["Europe/Vienna"], Duration.FromMinutes(15));

    [Theory]
    [InlineData(0.2)]
    [InlineData(1.0)]
    public void A_roof_that_faces_west_with_a_load_behind_it_is_learnt(double clearness)
    {
        double[] Sun(double share) =>
            [.. Enumerable.Range(0, 96).Select(h => share * 0.2 * Math.Max(0, Math.Sin((h - 24) * Math.PI / 56)))];
        double[] Net(double[] sun) => [.. sun.Select((energy, h) => 0.15 - (energy * h / 8))];
        double[] Past(DeliveryDay day) => Sun(0.3 + (0.6 * new Random(day.Date.DayOfYear).NextDouble()));

        var forecast = RoofFit.Net(new(Day), day => Net(Past(day)), Past, Sun(clearness))!;

        var truth = Net(Sun(clearness));
        var usual = new Forecaster(Day).Mean(day => Net(Past(day)), Rhythm.Sun)!;
        Assert.InRange(Error(forecast, truth) / Error(usual, truth), 0, 0.1);
        Assert.Equal(0.15, forecast[0], 1e-12);
    }

    [Fact]
    public void A_meter_without_a_roof_or_without_past_radiation_gets_no_forecast()
    {
        double[] Flat(double value) => [.. Enumerable.Repeat(value, 96)];

        Assert.Null(RoofFit.Net(new(Day), _ => Flat(0.1), _ => Flat(0.1), Flat(0.2)));
        Assert.Null(RoofFit.Net(new(Day), _ => Flat(-0.1), _ => null, Flat(0.2)));
    }

    /// <summary>
    /// The report has no radiation, so the export of its largest producer stands in for a perfect forecast of it.
    /// </summary>
    [Fact]
    public void On_measured_roofs_it_beats_their_mean()
    {
        var bytes = File.ReadAllBytes(Repository.Shared("files/communities/eda_report_2023-08.xlsx"));
        var roofs = MeterFile.Read("report.xlsx", bytes, new(Day.Zone)).Meters
            .Where(meter => meter.Direction == MeterDirection.Export)
            .Select(meter => meter.Energy).OrderByDescending(series => series.Intervals().Sum(interval => interval.Value))
            .ToList();
        double[] Sun(DeliveryDay day) => roofs[0].Spread(day, keepsFilled: true);
        var errors = new List<(double Fitted, double Usual)>();
        foreach (var roof in roofs.Skip(1))
        {
            double[] Net(DeliveryDay day) => Array.ConvertAll(roof.Spread(day, keepsFilled: true), energy => -energy);
            foreach (var day in Enumerable.Range(0, 16).Select(age => Day with { Date = Day.Date.PlusDays(-age) }))
            {
                if (!double.IsNaN(Net(day).Sum() + Sun(day).Sum()) && RoofFit.Net(new(day), Net, Sun, Sun(day)) is { } fitted)
                {
                    errors.Add((Error(fitted, Net(day)), Error(new Forecaster(day).Mean(Net, Rhythm.Sun)!, Net(day))));
                }
            }
        }

        var ratio = errors.Sum(each => each.Fitted) / errors.Sum(each => each.Usual);
        output.WriteLine(Invariant($"{errors.Count} days of roofs: {ratio:P1} of the mean's error."));
        Assert.InRange(errors.Count, 16, 48);
        Assert.InRange(ratio, 0, 0.8);
    }

    private static double Error(double[] forecast, double[] truth) => forecast.Zip(truth, (a, b) => Math.Abs(a - b)).Sum();
}
