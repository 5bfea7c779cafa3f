using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Statements;

/// <summary>The statements that have been issued. Nothing here changes or deletes one.</summary>
internal sealed class StatementStore(Database database)
{
    /// <summary>
    /// Numbers and stores a month's statements, all or none. It stores none if the market has changed since the roster was read,
    /// as it has if another month was issued meanwhile.
    /// </summary>
    public Task<bool> Issue(Roster roster, DayRange month, MonthStatements draft, DateTimeOffset at) => database.Write(async db =>
    {
        if (!await db.LockAt(roster.Id, roster.Revision))
        {
            return false;
        }

        await db.Advance(roster.Id);
        var (first, end) = month;
        Require.That(
            !await db.Auctions.AnyAsync(row => row.OpenIn == roster.Id && row.Day <= end),
            $"An auction for {month.MonthName} or before is still open. Wait for its end, or cancel it.");

        // The confirmation of other kinds goes on an auction's record and revises nothing, so such months are always looked at.
        var hasOtherKinds = roster.Market.Settings.OtherKinds is [_, ..] || draft.UnconfirmedDays is [_, ..];
        await db.Months.Where(row => row.Market == roster.Id && row.Month < first && !hasOtherKinds)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.IsRevised, false));
        var last = await db.Statements.Where(row => row.Market == roster.Id).MaxAsync(row => (long?)row.Number) ?? 0;
        db.Add(new MonthRow
        {
            Market = roster.Id,
            Month = month.First,
            Terms = StoredValues.Json(new MonthTerms(roster.Market.Settings, [.. roster.ById.Values])),
            Summary = StoredValues.Json(draft with { IssuedAt = at, Members = [] }),
            IsRevised = hasOtherKinds,
            MayHaveGaps = hasOtherKinds || draft.Members.Any(statement => statement.Metering.MissingReadings > 0),
        });
        db.AddRange(draft.Members.Select((statement, i) => new StatementRow
        {
            Market = roster.Id,
            Month = month.First,
            Member = statement.Member,
            Number = last + i + 1,
            Content = StoredValues.Json(statement with { Number = last + i + 1, IssuedAt = at }),
        }));
        return true;
    });

    /// <summary>A month's statements, or with a member only its own; null if the month has not been issued.</summary>
    public async Task<MonthStatements?> Find(Guid market, DayRange month, Guid? member = null)
    {
        var first = month.First;
        var summary = await database.Read(db => db.Months
            .Where(row => row.Market == market && row.Month == first).Select(row => row.Summary).SingleOrDefaultAsync());
        return summary is null ? null : StoredValues.Parse<MonthStatements>(summary) with
        {
            Members = await List(
                market, rows => rows.Where(row => row.Month == first && (member == null || row.Member == member))),
        };
    }

    /// <summary>The issued months, without their statements.</summary>
    public async Task<MonthStatements[]> Months(Guid market) => Array.ConvertAll(
        await database.Read(db =>
            db.Months.Where(row => row.Market == market).OrderBy(row => row.Month).Select(row => row.Summary).ToArrayAsync()),
        StoredValues.Parse<MonthStatements>);

    /// <summary>For each issued month, by its first day, whether it may lack a reading or a confirmation.</summary>
    public Task<Dictionary<DateOnly, bool>> Gaps(Guid market) => database.Read(db => db.Months.Where(row => row.Market == market)
        .Select(row => new { row.Month, row.MayHaveGaps }).ToDictionaryAsync(row => row.Month, row => row.MayHaveGaps));

    /// <summary>The first days of the issued months before one that may need a correction, in order.</summary>
    public Task<List<DateOnly>> RevisedBefore(Guid market, DateOnly month) => database.Read(db => db.Months
        .Where(row => row.Market == market && row.Month < month && row.IsRevised)
        .OrderBy(row => row.Month).Select(row => row.Month).ToListAsync());

    /// <summary>The statements of a month and of all later ones.</summary>
    public Task<MonthlyStatement[]> Since(Guid market, DateOnly month) => List(market, rows => rows.Where(row => row.Month >= month));

    /// <summary>A member's statements, in the order of their numbers.</summary>
    public Task<MonthlyStatement[]> All(Guid market, Guid member) => List(market, rows => rows.Where(row => row.Member == member));

    private async Task<MonthlyStatement[]> List(Guid market, Func<IQueryable<StatementRow>, IQueryable<StatementRow>> choose) =>
        Array.ConvertAll(
            await database.Read(db => choose(db.Statements.Where(row => row.Market == market))
                .OrderBy(row => row.Number).Select(row => row.Content).ToArrayAsync()),
            StoredValues.Parse<MonthlyStatement>);
}
