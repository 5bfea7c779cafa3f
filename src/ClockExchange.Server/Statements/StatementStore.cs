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
        var last = await db.Statements.Where(row => row.Market == roster.Id).MaxAsync(row => (long?)row.Number) ?? 0;
        db.Add(new MonthRow
        {
            Market = roster.Id,
            Month = month.First,
            Terms = StoredValues.Json(new MonthTerms(roster.Market.Settings, [.. roster.ById.Values])),
            Summary = StoredValues.Json(draft with { IssuedAt = at, Members = [] }),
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

    /// <summary>All statements of a market, or with a member only its own, in the order of their numbers.</summary>
    public Task<MonthlyStatement[]> All(Guid market, Guid? member = null) =>
        List(market, rows => rows.Where(row => member == null || row.Member == member));

    private async Task<MonthlyStatement[]> List(Guid market, Func<IQueryable<StatementRow>, IQueryable<StatementRow>> choose) =>
        Array.ConvertAll(
            await database.Read(db => choose(db.Statements.Where(row => row.Market == market))
                .OrderBy(row => row.Number).Select(row => row.Content).ToArrayAsync()),
            StoredValues.Parse<MonthlyStatement>);
}
