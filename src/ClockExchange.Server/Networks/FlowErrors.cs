using ClockExchange.Network;
using ClockExchange.Network.Margins;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Networks;

/// <summary>Finds how far the readings of the latest days missed their awarded meters, as today's network would show it.</summary>
internal sealed class FlowErrors(ReadingStore readings, AuctionStore auctions)
{
    /// <param name="market">The market.</param>
    /// <param name="delivery">The day to trade.</param>
    /// <param name="members">Its members.</param>
    /// <param name="terms">Its network.</param>
    /// <param name="expected">Their forecasts, which stand in where a past day has no awarded meter.</param>
    public async Task<Dictionary<DateOnly, ImmutableArray<Margin>>> Before(
        Guid market, Delivery delivery, Participant[] members, NetworkTerms terms, Dictionary<Guid, double[]> expected)
    {
        var forecaster = new Forecaster(MarketDay.Cut(delivery));
        var first = forecaster.Earliest.ToDateOnly();
        var last = forecaster.Latest.ToDateOnly();
        var held = await auctions.OfDays(market, first, last);
        var errors = new Dictionary<DateOnly, ImmutableArray<Margin>>();
        for (var date = last; date >= first && errors.Count < Forecaster.Window; date = date.AddDays(-1))
        {
            var read = await readings.History(market, Array.ConvertAll(members, member => member.Id), date, date);
            var day = MarketDay.Cut(date, delivery.TimeZone, delivery.SlotMinutes);
            if (read.Count == 0 || day.IsSkipped || !day.IsWhole)
            {
                continue;
            }

            var awarded = await AwardedMeters(held.GetValueOrDefault(date));
            var planned = new Dictionary<string, double[]>();
            var real = new Dictionary<string, double[]>();
            foreach (var (id, name, _) in members)
            {
                double[]?[] plans = [awarded.GetValueOrDefault(id), expected.GetValueOrDefault(id)];
                var plan = Array.Find(plans, each => each?.Length == day.Slots) ?? DayReadings.Gaps(day.Slots);
                var meter = read.GetValueOrDefault((id, date)) is { } known ? Net(known.In(day.Slots)) : DayReadings.Gaps(day.Slots);
                planned[name] = Filled(plan, meter);
                real[name] = Filled(meter, plan);
            }

            var network = MembersOnly(terms, day.Slots);
            errors[date] = MarginLearner.Errors(network.Read(planned), network.Read(real));
        }

        return errors;
    }

    private static double[] Net(DayReadings read) =>
        [.. read.Total(MeterDirection.Import).Zip(read.Total(MeterDirection.Export), (taken, given) => taken - given)];

    /// <summary>Where only one of plan and reading is known, nothing was missed.</summary>
    private static double[] Filled(double[] values, double[] others) =>
        [.. values.Zip(others, (value, other) => double.IsNaN(value) ? other : value).Select(each => double.IsNaN(each) ? 0 : each)];

    /// <summary>The other load is not measured, so it has no error. Without it the network suits a day of any length.</summary>
    private static NetworkTerms MembersOnly(NetworkTerms terms, int slots) => terms with
    {
        Slots = slots,
        OtherLoads = [],
        Groups = [.. terms.Groups.Select(group => group with { OtherLoad = [.. new double[slots]] })],
    };

    private async Task<Dictionary<Guid, double[]?>> AwardedMeters(AuctionRow? auction)
    {
        var result = auction is { Status: Phase.Settled } ? (await auctions.Summarise(auction)).Result : null;
        return (result?.Members ?? []).ToDictionary(award => award.Member, award => award.Network?.Meter);
    }
}
