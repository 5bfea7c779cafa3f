using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Readings;

/// <summary>Readings of one member on one day that have just come in.</summary>
internal sealed record NewReadings(Guid Member, DateOnly Day, DayReadings Readings);

/// <summary>The readings of every member, by day. They are kept whether or not the day had an auction.</summary>
internal sealed class ReadingStore(Database database)
{
    /// <summary>Stores all of the readings or none, and tells what each did. Each member and day may come once.</summary>
    public Task<UploadEffect[]> Store(Guid market, IReadOnlyList<NewReadings> news) => database.Write(async db =>
    {
        await db.Lock(market);
        var effects = await Merge(db, market, news, rows => database.Put(db, rows));
        var changed = news.Where((_, i) => effects[i] != UploadEffect.Unchanged).ToList();
        if (changed.Count > 0)
        {
            var isFirst = await NoteFirstDays(db, market, changed);
            await db.Revise(market, changed.Min(each => each.Day), isFirst ? DateOnly.MaxValue : changed.Max(each => each.Day));
        }

        return effects;
    });

    /// <summary>Tells what storing the readings would do.</summary>
    public Task<UploadEffect[]> Preview(Guid market, IReadOnlyList<NewReadings> news) =>
        database.Read(db => Merge(db, market, news, _ => Task.CompletedTask));

    public Task<Dictionary<Guid, DayReadings>> OfDay(Guid market, DateOnly day) => database.Read(db => db.Readings
        .Where(row => row.Market == market && row.Day == day)
        .Select(row => new { row.Member, row.Content })
        .ToDictionaryAsync(row => row.Member, row => StoredReadings.Read(row.Content)));

    /// <summary>The readings of some members, by member and day.</summary>
    public Task<Dictionary<(Guid Member, DateOnly Day), DayReadings>> History(
        Guid market, Guid[] members, DateOnly first, DateOnly last)
    {
        // Named one by one, the days let the database look each row up by its key.
        DateOnly[] days = [.. Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Select(first.AddDays)];
        return database.Read(db => db.Readings
            .Where(row => row.Market == market && days.Contains(row.Day) && members.Contains(row.Member))
            .Select(row => new { row.Member, row.Day, row.Content })
            .ToDictionaryAsync(row => (row.Member, row.Day), row => StoredReadings.Read(row.Content)));
    }

    /// <summary>Deletes a member's readings of a range of days.</summary>
    public Task Delete(Guid market, Guid member, DateOnly first, DateOnly last) => database.Write(async db =>
    {
        await db.Revise(market, first, DateOnly.MaxValue);
        await db.Readings.Where(row => row.Market == market && row.Member == member && row.Day >= first && row.Day <= last)
            .ExecuteDeleteAsync();

        // A metering point whose first readings are gone is expected again from the next that it gets.
        return await db.Meters.Where(row => row.Member == member && row.FirstDay >= first && row.FirstDay <= last)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.FirstDay, (DateOnly?)null));
    });

    /// <summary>Goes day by day, so that only one day's rows are in memory.</summary>
    private static async Task<UploadEffect[]> Merge(
        ExchangeDb db, Guid market, IReadOnlyList<NewReadings> news, Func<List<ReadingRow>, Task> put)
    {
        var effects = new UploadEffect[news.Count];
        foreach (var day in news.Index().GroupBy(each => each.Item.Day))
        {
            var date = day.Key;
            var rows = db.Readings.Where(row => row.Market == market && row.Day == date);
            if (day.ToList() is [{ Item.Member: var only }])
            {
                rows = rows.Where(row => row.Member == only);
            }

            var stored = await rows.Select(row => new { row.Member, row.Content })
                .ToDictionaryAsync(row => row.Member, row => row.Content);
            var changed = new List<ReadingRow>();
            foreach (var (i, (member, _, readings)) in day)
            {
                var before = stored.GetValueOrDefault(member);
                var merged = (before is null ? DayReadings.None(readings.Slots) : StoredReadings.Read(before)).With(readings);
                var content = StoredReadings.Write(merged);
                if (merged.Registers is not [] && !content.AsSpan().SequenceEqual(before))
                {
                    effects[i] = before is null ? UploadEffect.Added : UploadEffect.Changed;
                    changed.Add(new() { Market = market, Day = date, Member = member, Content = content });
                }
            }

            await put(changed);
        }

        return effects;
    }

    /// <summary>Returns whether any metering point now has an earlier first day.</summary>
    private static async Task<bool> NoteFirstDays(ExchangeDb db, Guid market, List<NewReadings> changed)
    {
        var firstDays = changed
            .SelectMany(each => each.Readings.Registers.Where(register => register.Meter != MeterIds.Whole && !register.IsEmpty)
                .Select(register => (register.Meter, each.Day)))
            .GroupBy(each => each.Meter, each => each.Day)
            .ToDictionary(meter => meter.Key, meter => meter.Min());
        var meters = firstDays.Count == 0 ? [] : await db.Meters.Where(row => row.Market == market).ToListAsync();
        var earlier = meters.Where(row =>
            firstDays.TryGetValue(row.Key, out var day) && day < (row.FirstDay ?? DateOnly.MaxValue));
        var moved = 0;
        foreach (var sameDay in earlier.GroupBy(row => firstDays[row.Key], row => row.Key))
        {
            var day = sameDay.Key;
            var keys = sameDay.ToList();
            moved += await db.Meters.Where(row => row.Market == market && keys.Contains(row.Key))
                .ExecuteUpdateAsync(set => set.SetProperty(row => row.FirstDay, day));
        }

        return moved > 0;
    }
}
