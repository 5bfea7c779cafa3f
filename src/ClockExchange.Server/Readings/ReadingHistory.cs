using ClockExchange.Series.Forecasts;

namespace ClockExchange.Server.Readings;

/// <summary>Past readings of a market's members, for forecasts. Each member's are read once for a run of days.</summary>
/// <param name="store">Where they are.</param>
/// <param name="market">The market.</param>
/// <param name="first">The first day that will be forecast.</param>
/// <param name="last">The last one.</param>
internal sealed class ReadingHistory(ReadingStore store, Guid market, DateOnly first, DateOnly last)
{
    /// <summary>How many members' readings are held at most. A month's for these take about 100 MB.</summary>
    private const int MostHeld = 1000;

    private readonly HashSet<Guid> held = [];
    private readonly Dictionary<(Guid Member, DateOnly Day), DayReadings> readings = [];

    /// <summary>Runs some work for each member while its past is at hand.</summary>
    public async Task Visit(IEnumerable<Guid> members, Action<Guid> work)
    {
        foreach (var batch in members.Chunk(MostHeld))
        {
            if (held.Count + batch.Count(member => !held.Contains(member)) > MostHeld)
            {
                held.Clear();
                readings.Clear();
            }

            if (Array.FindAll(batch, held.Add) is [_, ..] unread)
            {
                var earliest = first.AddDays(1 - Forecaster.Lag - Forecaster.Reach);
                foreach (var (key, day) in await store.History(market, unread, earliest, last.AddDays(-Forecaster.Lag)))
                {
                    readings[key] = day;
                }
            }

            Array.ForEach(batch, work);
        }
    }

    /// <summary>One series of a member that is being visited.</summary>
    public PastValues Of(Guid member, Func<DayReadings, double[]?> series) => day =>
        readings.GetValueOrDefault((member, day.Date.ToDateOnly())) is { } past ? series(past.In(day.Slots)) : null;
}
