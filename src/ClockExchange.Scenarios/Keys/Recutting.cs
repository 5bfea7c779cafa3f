namespace ClockExchange.Scenarios.Keys;

/// <summary>Moves values from the slots that a file was written in to those of a market. Both start at the same time.</summary>
internal static class Recutting
{
    /// <param name="values">One for each written slot.</param>
    /// <param name="written">The file's slots.</param>
    /// <param name="market">The market's.</param>
    /// <param name="isAmount">Whether a value is spread over its slot, as kWh are. Otherwise it holds throughout.</param>
    public static double[] Recut(double[] values, Horizon written, Horizon market, bool isAmount)
    {
        var from = written.SlotMinutes;
        var to = market.SlotMinutes;
        var recut = new double[market.Slots];
        for (var slot = 0; slot < recut.Length; slot++)
        {
            var start = slot * to;
            var end = start + to;
            for (var source = start / from; source * from < end; source++)
            {
                var overlap = Math.Min(end, (source + 1) * from) - Math.Max(start, source * from);
                recut[slot] += values[source] * ((double)overlap / (isAmount ? from : to));
            }
        }

        return recut;
    }
}
