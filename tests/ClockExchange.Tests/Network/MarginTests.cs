using ClockExchange.Network;
using ClockExchange.Network.Margins;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Tests.Network;

public sealed class MarginTests
{
    private static readonly DeliveryDay Today = new(new LocalDate(2026, 6, 20), DateTimeZone.Utc, Duration.FromHours(1));

    private static readonly NetworkTerms Street = new(24, 1, new Dictionary<string, Bus?> { ["a"] = null })
    {
        Groups = [new("transformer", 100, ["a"], [.. new double[24]])],
    };

    [Fact]
    public void A_margin_covers_the_second_worst_day_at_about_that_hour()
    {
        // Each day misses by as many kW as it is days old. The days from 2 to 15 are the two weeks that are known.
        var margin = Learn((age, hour) => hour switch { 8 => age, 20 => -2 * age, _ => 0 });
        Near([0, 0.14, 0.14, 0.14, 0], margin.Above[6..11], 1e-9);
        Near([0, 0.28, 0.28, 0.28, 0], margin.Below[18..23], 1e-9);
        Assert.Equal(0, margin.Below[8]);
    }

    [Fact]
    public void Margins_leave_half_of_the_band_to_the_market() => Assert.Equal(0.5, Learn((_, _) => 900).Above[0]);

    [Fact]
    public void Without_a_past_there_is_no_margin() => Assert.Empty(MarginLearner.Learn(Today, Street, _ => []));

    [Fact]
    public void An_auction_keeps_clear_of_the_margin_but_using_it_is_no_overload()
    {
        var network = new NetworkDay(Street with { Margins = [Learn((_, _) => 10)] }, ["a"]);
        Near(0.05, Assert.Single(network.Assess(slot: 0, [95], watched: [])).Excess, 1e-9);
        Assert.Empty(network.Read(_ => [.. Enumerable.Repeat(95.0, 24)]).Breaches);
    }

    private static Margin Learn(Func<int, int, double> miss)
    {
        NetworkState Reading(Func<int, double> flow) => new NetworkDay(Street, ["a"]).Read(_ => [.. Enumerable.Range(0, 24).Select(flow)]);
        return Assert.Single(MarginLearner.Learn(Today, Street, past =>
            MarginLearner.Errors(Reading(_ => 0), Reading(hour => miss(Period.DaysBetween(past.Date, Today.Date), hour)))));
    }
}
