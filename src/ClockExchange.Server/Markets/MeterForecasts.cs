using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using ClockExchange.Server.Feeds;
using ClockExchange.Server.Readings;
using DeliveryDay = ClockExchange.Series.DeliveryDay;

namespace ClockExchange.Server.Markets;

/// <summary>Forecasts the net flow of members from their past readings, and from the radiation where the market has it.</summary>
internal sealed class MeterForecasts(ReadingStore readings, FeedStore feeds)
{
    /// <summary>The net kWh in each slot, for each of the members that has any history.</summary>
    public async Task<Dictionary<Guid, double[]>> For(MarketInfo market, Delivery delivery, IEnumerable<Guid> members) =>
        await Forecast(
            await Open(market.Id, MarketDay.Cut(delivery)), members, (day, member) => day.BySun(member) ?? day.Usual(member));

    /// <summary>A day's radiation, and what the members who have a roof are expected to export.</summary>
    public async Task<SunForecast> Roofs(MarketInfo market, DateOnly date, MemberInfo[] members)
    {
        var day = await Open(market.Id, new MarketDay(market.Settings, date).Day);
        var radiation = Require.Found(day.Coming, "day of radiation");
        var flows = await Forecast(day, members.Select(member => member.Id), (day, member) => day.BySun(member));
        var roofs = members.Where(member => flows.ContainsKey(member.Id)).Select(member =>
            new RoofForecast(member.Id, member.Name, Array.ConvertAll(flows[member.Id], net => Math.Max(0, -net))));
        return new(date, radiation, [.. roofs]);
    }

    private static async Task<Dictionary<Guid, double[]>> Forecast(
        ForecastDay day, IEnumerable<Guid> members, Func<ForecastDay, Guid, double[]?> forecast)
    {
        var forecasts = new Dictionary<Guid, double[]>();
        await day.History.Visit(members, member =>
        {
            if (forecast(day, member) is { } net)
            {
                forecasts[member] = net;
            }
        });
        return forecasts;
    }

    private async Task<ForecastDay> Open(Guid market, DeliveryDay day)
    {
        var date = day.Date.ToDateOnly();
        var forecaster = new Forecaster(day);
        var radiation = await feeds.Radiation(market, new(forecaster.Earliest.ToDateOnly(), date));
        return new(day, forecaster, new(readings, market, date, date), radiation);
    }

    private sealed record ForecastDay(
        DeliveryDay Day, Forecaster Forecaster, ReadingHistory History, Dictionary<DateOnly, double[]> Radiation)
    {
        public double[]? Coming => SunOf(Day);

        public double[]? Usual(Guid member)
        {
            var import = Forecaster.Mean(History.Of(member, day => day.Total(MeterDirection.Import)));
            var export = Forecaster.Mean(History.Of(member, day => day.Total(MeterDirection.Export)), Rhythm.Sun);
            return import is null || export is null ? null : Less(import, export);
        }

        public double[]? BySun(Guid member)
        {
            var net = History.Of(member, day => Less(day.Total(MeterDirection.Import), day.Total(MeterDirection.Export)));
            return Coming is { } coming ? RoofFit.Net(Forecaster, net, SunOf, coming) : null;
        }

        private static double[] Less(double[] import, double[] export) =>
            [.. import.Zip(export, (taken, given) => taken - given)];

        /// <summary>What was stored before the market's slots changed is not used.</summary>
        private double[]? SunOf(DeliveryDay day) =>
            Radiation.GetValueOrDefault(day.Date.ToDateOnly()) is { } slots && slots.Length == day.Slots ? slots : null;
    }
}
