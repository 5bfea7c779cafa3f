using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using static ClockExchange.Tests.Studies.Backtests.MeasuredStreet;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Studies.Backtests;

/// <summary>An auction knows nothing of its delivery day, of the day before, or of those that its homes look ahead to.</summary>
public sealed class ForesightTests
{
    private const int Delivery = 8;

    [Theory]
    [InlineData("auto", 4)]
    [InlineData("auto", Delivery - 1)]
    [InlineData("cce", 4)]
    public void Other_data_on_the_delivery_day_and_the_day_before_change_no_price_or_award(string rule, int from)
    {
        var usual = PricesAndAwards(Noisy, from, rule);
        Assert.Equal(usual, PricesAndAwards(ChangedFrom(Delivery - 1), from, rule));
        Assert.NotEqual(usual, PricesAndAwards(ChangedFrom(Delivery - 2), from, rule));
    }

    [Fact]
    public void A_gap_in_the_history_is_not_filled_from_the_day_before_delivery()
    {
        static Func<string, int, int, double> WithGap(Func<string, int, int, double> value) =>
            (column, day, hour) => day == Delivery - 2 && hour >= 12 ? double.NaN : value(column, day, hour);

        Assert.Equal(
            PricesAndAwards(WithGap(Noisy), Delivery, "auto", ", fill: linear"),
            PricesAndAwards(WithGap(ChangedFrom(Delivery - 1)), Delivery, "auto", ", fill: linear"));
    }

    [Fact]
    public void A_forecast_needs_no_data_for_its_day_and_a_supplied_one_takes_its_place()
    {
        using var street = new MeasuredStreet((column, _, hour) => column == "a" ? hour : 1);
        var supplied = $"{{type: solar, profile: {Column("sun")}, forecast: {{daily: [2], unit: kW}}}}";
        var file = CommunityFile.Open(street.Write(Home("home", Load(Column("a", ", factor: 2")), supplied)))!;
        var terms = ((Household)file.Expected(street.First.PlusDays(MeasuredStreet.Days + 3)).Members[0].Device).Terms;
        Checks.Near([.. Enumerable.Range(0, 24).Select(hour => 2.0 * hour)], ((Load)terms.Devices[0]).Energy[..24], 1e-12);
        Assert.All(((Generator)terms.Devices[1]).Energy, energy => Assert.Equal(2, energy));
    }

    [Fact]
    public void A_member_without_history_bids_nothing_and_still_shares()
    {
        using var street = new MeasuredStreet(
            (column, day, hour) => column == "b" && day < 4 ? double.NaN : Noisy(column, day, hour));
        string[] homes = [Home("old", Solar(Column("sun"))), Home("new", Load(Column("b")))];
        var days = street.Trade(homes, from: 4, days: 3);
        Assert.Equal([false, false, true], days.Select(day => day.Readings[1].Award is not null));

        var result = Run.Json(street.Command(homes, from: 4, days: 2));
        Assert.True(result.Items("members")[1].Number("sharedBought") > 1);
        Assert.Contains("new: had no history", result.GetProperty("warnings").GetRawText(), StringComparison.Ordinal);
    }

    private static Func<string, int, int, double> ChangedFrom(int first) =>
        (column, day, hour) => day < first ? Noisy(column, day, hour) : Noisy(column, day + 50, hour);

    private static double[] PricesAndAwards(Func<string, int, int, double> value, int from, string rule, string options = "")
    {
        using var street = new MeasuredStreet(value);
        var outcome = street.Trade(Varied(options), from, Delivery - from + 1, rule, daysAfter: 1)[^1].Outcome!;
        Assert.Contains(outcome.Awards, award => award.Name == Hedge.MemberName);
        return [.. outcome.Prices, .. outcome.Awards.SelectMany(award => award.Package)];
    }
}
