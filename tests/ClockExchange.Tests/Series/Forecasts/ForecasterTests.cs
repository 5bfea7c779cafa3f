using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using NodaTime;

namespace ClockExchange.Tests.Series.Forecasts;

public sealed class ForecasterTests
{
    private static DeliveryDay Day(int month, int day) =>
        new(new(2026, month, day), DateTimeZoneProviders.Tzdb["Europe/Vienna"], Duration.FromHours(1));

    private static double[] Each(DeliveryDay day, Func<int, double> value) => [.. Enumerable.Range(0, day.Slots).Select(value)];

    [Fact]
    public void It_is_the_mean_of_the_fortnight_that_ends_two_days_before()
    {
        var asked = new List<int>();
        var forecast = new Forecaster(Day(6, 20)).Mean(past =>
        {
            asked.Add(past.Date.Day);
            return Each(past, h => h + past.Date.Day);
        }, Rhythm.Sun);

        Assert.Equal(Enumerable.Range(5, 14).Reverse(), asked);
        Assert.Equal(Each(Day(6, 20), h => h + 11.5), forecast);
    }

    [Fact]
    public void A_day_beyond_the_traded_one_has_no_more_history_than_that()
    {
        var forecast = new Forecaster(Day(6, 21), traded: Day(6, 20).Date)
            .Mean(past => Each(past, _ => past.Date.Day), Rhythm.Sun);
        Assert.All(forecast!, value => Assert.Equal(11.5, value));
    }

    [Theory]
    [InlineData(24, 11 + (0.6 * 11))]
    [InlineData(17, 10.5 + (0.6 * 6.5))]
    [InlineData(3, 9.5 - (0.6 * 6.5))]
    [InlineData(-200, -5)]
    public void A_load_moves_towards_the_level_of_the_latest_day_but_a_net_export_does_not(double latest, double expected)
    {
        var forecast = new Forecaster(Day(6, 20)).Mean(past => Each(past, _ => past.Date.Day == 18 ? latest : 10));
        Assert.All(forecast!, value => Assert.Equal(expected, value, 1e-9));
    }

    [Fact]
    public void A_load_is_never_forecast_above_the_most_that_was_measured_at_that_time()
    {
        var forecast = new Forecaster(Day(6, 20)).Mean(past => Each(past, h => h == 0 || past.Date.Day == 18 ? 5 : 1));
        Assert.Equal(5, forecast![0]);
    }

    [Fact]
    public void Without_history_there_is_no_forecast()
    {
        Assert.Null(new Forecaster(Day(6, 20)).Mean(_ => null));
        Assert.Null(new Forecaster(Day(6, 20)).Mean(past => Each(past, _ => double.NaN)));
    }

    [Fact]
    public void Gaps_are_passed_over_and_a_time_never_measured_borrows_from_the_nearest()
    {
        var forecast = new Forecaster(Day(6, 30)).Mean(past => past.Date.Day switch
        {
            1 => Each(past, h => h is 0 or 5 or 6 ? double.NaN : h),
            2 => Each(past, h => h == 10 ? 20 : double.NaN),
            _ => null,
        }, Rhythm.Sun)!;

        Assert.Equal([23, 4, 7, 15, 11], new[] { forecast[0], forecast[5], forecast[6], forecast[10], forecast[11] });
    }

    [Theory]
    [InlineData(3, 29)]
    [InlineData(3, 31)]
    [InlineData(4, 4)]
    [InlineData(10, 25)]
    [InlineData(10, 27)]
    [InlineData(11, 1)]
    public void Across_a_change_of_the_clocks_people_keep_to_the_clock_and_weather_to_the_sun(int month, int date)
    {
        static double[] Clock(DeliveryDay day) => Each(day, h => day.ClockAt(h));
        static double[] Sun(DeliveryDay day) => Each(day, h => day.StartOf(h).InUtc().Hour);
        var day = Day(month, date);
        Checks.Near(Clock(day), new Forecaster(day).Mean(Clock, Rhythm.Clock)!, 1e-12);
        Assert.Equal(Sun(day), new Forecaster(day).Mean(Sun, Rhythm.Sun));
    }
}
