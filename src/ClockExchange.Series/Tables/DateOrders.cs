namespace ClockExchange.Series;

/// <summary>Settles whether 01/02/2024 is in January or in February, from all the dates of a file.</summary>
internal static class DateOrders
{
    /// <summary>The order of the dates, each of which comes with the first row that has it, or else why it is unknown.</summary>
    public static (DateOrder Order, InputException? Doubt) Settle(Table table, Dictionary<WrittenDate, int> dates, bool hasTimes)
    {
        var open = dates.Keys.Where(date => !date.IsPlain).ToList();
        if (open.Count == 0)
        {
            return (DateOrder.Ymd, null);
        }

        // The orders under which the fewest dates are impossible. The caller reports those dates.
        var fitting = Enum.GetValues<DateOrder>().GroupBy(order => open.Count(date => date.ToDay(order) is null))
            .MinBy(group => group.Key)!;
        var orders = fitting.DistinctBy(order => string.Join(' ', open.Select(date => date.ToDay(order)))).ToList();
        if (orders.Count == 1 || fitting.Key > 0)
        {
            return (orders[0], null);
        }

        // Days that follow each other under one order are months or years apart under the others.
        if (orders.FindAll(order => Span(order) == open.Count - 1) is [var dense] && (hasTimes || open.Count > 12))
        {
            return (dense, null);
        }

        orders.RemoveAll(order => order == DateOrder.Ymd || (order == DateOrder.Mdy && open[0].IsDotted));
        return (orders[0], orders.Count == 1 ? null : table.Problem(dates[open[0]],
            $"the date {open[0]} may have the day or the month first, and no other date settles it. "
            + "Give --date-order dmy or mdy."));

        int? Span(DateOrder order) => open.Max(date => date.ToDay(order)) - open.Min(date => date.ToDay(order));
    }
}
