using ClockExchange.Series.Forecasts;
using ClockExchange.Server.Readings;

namespace ClockExchange.Server.Markets;

/// <summary>Forecasts the net flow of members who have only a meter, from their past readings.</summary>
internal sealed class MeterForecasts(ReadingStore readings)
{
    /// <summary>The net kWh in each slot, for each of the members that has any history.</summary>
    public async Task<Dictionary<Guid, double[]>> For(MarketInfo market, Delivery delivery, IEnumerable<Guid> members)
    {
        var forecaster = new Forecaster(MarketDay.Cut(delivery));
        var history = new ReadingHistory(readings, market.Id, delivery.Day, delivery.Day);
        var forecasts = new Dictionary<Guid, double[]>();
        await history.Visit(members, member =>
        {
            var import = forecaster.Mean(history.Of(member, day => day.Total(MeterDirection.Import)));
            var export = forecaster.Mean(history.Of(member, day => day.Total(MeterDirection.Export)), Rhythm.Sun);
            if (import is not null && export is not null)
            {
                forecasts[member] = [.. import.Zip(export, (taken, given) => taken - given)];
            }
        });
        return forecasts;
    }
}
