namespace ClockExchange.Series.Forecasts;

/// <summary>
/// Forecasts the net flow at a meter with a roof behind it, from the radiation. It learns for each time of day how the flow
/// followed the radiation on recent days, so it needs no size, tilt or direction of the roof, and shade is part of what it
/// learns.
/// </summary>
public static class RoofFit
{
    /// <summary>Each time of day borrows from this many hours on either side, since two weeks give it only 14 points.</summary>
    private const double NeighbourHours = 0.75;

    /// <summary>
    /// How firmly a slope is held to the plain ratio of export to radiation, as a share of the radiation's square. It decides
    /// only where the days were alike, as in a fortnight of clear sky.
    /// </summary>
    private const double Firmness = 0.02;

    /// <summary>
    /// After dull weeks a roof can pass the most that it was seen to export, but an inverter stops it somewhere.
    /// </summary>
    private const double Headroom = 2;

    /// <summary>
    /// The net kWh in each slot, or null unless the meter has exported by daylight on a day whose radiation is known.
    /// </summary>
    /// <param name="forecaster">That of the day.</param>
    /// <param name="net">The meter's past import less export.</param>
    /// <param name="radiation">The past radiation.</param>
    /// <param name="coming">The day's radiation in each slot.</param>
    public static double[]? Net(Forecaster forecaster, PastValues net, PastValues radiation, double[] coming)
    {
        var flows = forecaster.Recent(Where(net, radiation), Rhythm.Sun);
        var suns = forecaster.Recent(Where(radiation, net), Rhythm.Sun);
        Sums[] slots = [.. Enumerable.Range(0, coming.Length).Select(slot => Sums.Of(flows, suns, slot))];
        if (!Array.Exists(slots, slot => slot.ExportTimesSun > 0) || forecaster.Mean(net, Rhythm.Sun) is not { } usual)
        {
            return null;
        }

        var reach = (int)(NeighbourHours * coming.Length / 24);
        var least = Headroom * slots.Min(slot => slot.Least);
        var forecast = new double[coming.Length];
        foreach (var (h, slot) in slots.Index())
        {
            var near = slots[Math.Max(0, h - reach)..Math.Min(slots.Length, h + reach + 1)];
            var fitted = slot.MeanFlow + (Slope(near) * (coming[h] - slot.MeanSun));
            forecast[h] = slot.Days == 0 ? usual[h] : Math.Clamp(fitted, least, Math.Max(0, slot.Most));
        }

        return forecast;
    }

    /// <summary>The values of one series at the times at which another has one too.</summary>
    private static PastValues Where(PastValues series, PastValues other) => day =>
        series(day) is { } values && other(day) is { } others
            ? [.. values.Zip(others, (value, beside) => double.IsNaN(beside) ? double.NaN : value)]
            : null;

    /// <summary>By how much the net flow changes with the radiation. More sun never raises it.</summary>
    private static double Slope(Sums[] near)
    {
        var squares = near.Sum(slot => slot.SunSquares);
        var together = near.Sum(slot => slot.Covariation - (Firmness * slot.ExportTimesSun));
        return squares > 0 ? Math.Min(0, together / (near.Sum(slot => slot.SunVariation) + (Firmness * squares))) : 0;
    }

    /// <summary>What a straight line through one time of day's past needs.</summary>
    private readonly record struct Sums(
        int Days, double MeanFlow, double MeanSun, double Least, double Most, double Covariation, double SunSquares,
        double ExportTimesSun)
    {
        public double SunVariation => SunSquares - (Days * MeanSun * MeanSun);

        public static Sums Of(List<double[]> flows, List<double[]> suns, int slot)
        {
            var points = flows.Zip(suns, (flow, sun) => (Flow: flow[slot], Sun: sun[slot]))
                .Where(point => !double.IsNaN(point.Flow)).ToList();
            if (points is [])
            {
                return default;
            }

            var meanSun = points.Average(point => point.Sun);
            return new(
                points.Count,
                points.Average(point => point.Flow),
                meanSun,
                points.Min(point => point.Flow),
                points.Max(point => point.Flow),
                points.Sum(point => point.Flow * (point.Sun - meanSun)),
                points.Sum(point => point.Sun * point.Sun),
                points.Sum(point => Math.Max(0, -point.Flow) * point.Sun));
        }
    }
}
