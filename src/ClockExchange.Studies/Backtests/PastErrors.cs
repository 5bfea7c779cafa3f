using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;

namespace ClockExchange.Studies.Backtests;

/// <summary>What the operator has seen of all meters together, and learns its hedge from.</summary>
/// <param name="before">The meters before the first day.</param>
internal sealed class PastErrors(PastMeters before)
{
    private readonly Dictionary<DeliveryDay, double[]> errors = [];
    private readonly Dictionary<DeliveryDay, double[]> meters = [];

    public Hedge? HedgeFor(DeliveryDay day, ImmutableArray<Product> products)
    {
        var forecaster = new Forecaster(day);
        return Hedge.Learn(
            products,
            forecaster.Recent(errors.GetValueOrDefault),
            forecaster.Recent(past => meters.GetValueOrDefault(past) ?? before.On(past)));
    }

    public void Add(DeliveryDay day, IEnumerable<Readings> readings, bool hadAuction)
    {
        var sum = new double[day.Slots];
        foreach (var member in readings.OrderBy(each => each.Name, StringComparer.Ordinal))
        {
            Vectors.AddScaled(sum, 1, member.Day.Meter);
            if (member.Award is { } award)
            {
                Vectors.AddScaled(sum, -1, award.Package.AsSpan()[ProductIndex.Of(member.Terms.Products).EnergyRange]);
            }
        }

        (hadAuction ? errors : meters)[day] = sum;
    }
}
