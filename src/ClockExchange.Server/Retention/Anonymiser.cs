using ClockExchange.Server.Access;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Retention;

/// <summary>Takes the name, the address and the metering point ids from a member that has left. Every kWh and amount stays.</summary>
internal sealed class Anonymiser(Database database, MeteredDays days, Tokens tokens, TimeProvider time)
{
    public async Task<MemberInfo> Anonymise(Guid market, Guid id, bool alsoStatements)
    {
        var anonymous = await Revisions.Retry(async () =>
        {
            var roster = await days.Roster(market);
            var member = roster.ById.GetValueOrDefault(id) ?? await Removed(market, id);
            Require.That(
                member.Until < Schedule.Today(roster.Market.Settings, time.GetUtcNow()),
                $"{member.Name} is still a member. Set the last day of its membership, and wait until that has passed.");
            return await database.Write(async db =>
                await db.LockAt(market, roster.Revision) ? await Strip(db, roster, member, alsoStatements) : null);
        });
        tokens.Forget();
        return anonymous;
    }

    private static MemberInfo Stripped(MemberInfo member) =>
        member with { Name = RecordedNames.Anonymous(member.Id), Address = null, Meters = [] };

    /// <summary>The stand-ins keep the order of the keys, in which a member's registers are added up.</summary>
    private async Task<Dictionary<string, string>> StripReadings(ExchangeDb db, Roster roster, Guid member)
    {
        var rows = await db.Readings.Where(row => row.Market == roster.Id && row.Member == member).ToListAsync();
        var readings = rows.ConvertAll(row => StoredReadings.Read(row.Content));
        var keys = readings.SelectMany(day => day.Registers).Select(register => register.Meter)
            .Union(roster.Meters[member].Select(meter => meter.Key)).Except([MeterIds.Whole]).Order(StringComparer.Ordinal);
        var standIns = keys.Index().ToDictionary(key => key.Item, key => MeterIds.Key(Invariant($"{RecordedNames.Anonymous(member)}{key.Index:D3}")));
        MeterRegister Renamed(MeterRegister register) => register with { Meter = standIns.GetValueOrDefault(register.Meter, MeterIds.Whole) };
        await database.Put(db,
        [
            .. rows.Zip(readings, (row, day) => new ReadingRow
            {
                Market = row.Market,
                Day = row.Day,
                Member = member,
                Content = StoredReadings.Write(day with { Registers = Array.ConvertAll(day.Registers, Renamed) }),
            }),
        ]);
        return standIns;
    }

    private static async Task StripMonths(ExchangeDb db, Guid market, Guid member)
    {
        var id = member.ToString();
        foreach (var month in await db.Months.Where(row => row.Market == market && row.Terms.Contains(id)).ToListAsync())
        {
            var terms = StoredValues.Parse<MonthTerms>(month.Terms);
            var stripped = StoredValues.Json(
                terms with { Members = Array.ConvertAll(terms.Members, each => each.Id == member ? Stripped(each) : each) });
            await db.Months.Where(row => row.Market == market && row.Month == month.Month)
                .ExecuteUpdateAsync(set => set.SetProperty(row => row.Terms, stripped));
        }
    }

    private static async Task StripStatements(ExchangeDb db, Guid market, Guid member)
    {
        var rows = db.Statements.Where(row => row.Market == market && row.Member == member);
        foreach (var issued in await rows.ToListAsync())
        {
            var statement = StoredValues.Parse<MonthlyStatement>(issued.Content);
            var stripped = StoredValues.Json(statement with
            {
                Name = RecordedNames.Anonymous(member),
                Heading = statement.Heading with { Address = null, Meters = [] },
            });
            await rows.Where(row => row.Month == issued.Month).ExecuteUpdateAsync(set => set.SetProperty(row => row.Content, stripped));
        }
    }

    /// <summary>One that was removed before it had any reading is known only by its old tokens and statements.</summary>
    private async Task<MemberInfo> Removed(Guid market, Guid member)
    {
        var wasMember = await database.Read(async db =>
            await db.Tokens.AnyAsync(row => row.Market == market && row.Member == member)
            || await db.Statements.AnyAsync(row => row.Market == market && row.Member == member));
        return Require.Found(wasMember ? new MemberInfo(member, "", null, Until: DateOnly.MinValue) : null, "member");
    }

    private async Task<MemberInfo> Strip(ExchangeDb db, Roster roster, MemberInfo member, bool alsoStatements)
    {
        var id = member.Id;
        var stripped = Stripped(member);
        await db.Advance(roster.Id);
        await TokenStore.Revoke(db.Tokens.Where(row => row.Market == roster.Id && row.Member == id), time);
        await db.Invitations.Where(row => row.Member == id).ExecuteDeleteAsync();
        await db.FormerMembers.Where(row => row.Id == id).ExecuteDeleteAsync();
        var enrolled = await db.Members.Where(row => row.Id == id).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.Name, stripped.Name)
            .SetProperty(row => row.Address, (string?)null));
        db.AddRange(enrolled == 1 ? [] : [new FormerMemberRow { Id = id, Market = roster.Id, Member = StoredValues.Json(stripped) }]);

        // A metering point that fell silent must stay missed, or its estimates would drop out of the bills.
        var standIns = await StripReadings(db, roster, id);
        await db.Meters.Where(row => row.Member == id).ExecuteDeleteAsync();
        db.AddRange(roster.Meters[id].Select(meter => new MeterRow
        {
            Market = roster.Id,
            Key = standIns[meter.Key],
            Name = standIns[meter.Key],
            Member = id,
            FirstDay = meter.FirstDay,
        }));
        await StripMonths(db, roster.Id, id);
        if (alsoStatements)
        {
            await StripStatements(db, roster.Id, id);
        }

        return stripped with { Meters = [.. roster.Meters[id].Select(meter => standIns[meter.Key]).Order(StringComparer.Ordinal)] };
    }
}
