using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>Who is enrolled in which market, and with which metering points.</summary>
internal sealed class MemberStore(Database database, TimeProvider time)
{
    private const string NameTaken = "Another member of this market has that name.";

    /// <summary>Adds a member together with its first token.</summary>
    public Task Enrol(Guid market, MemberInfo member, TokenInfo token, string hash) => database.Write(
        async db =>
        {
            await Save(db, market, [member], []);
            return db.Add(TokenStore.Row(token, hash)).State;
        },
        NameTaken);

    public Task Update(Guid market, MemberInfo member) => database.Write(db => Save(db, market, [], [member]), NameTaken);

    /// <summary>Adds and replaces members, all or none, unless the market has changed since a revision.</summary>
    public Task<bool> SaveAll(Roster roster, MemberInfo[] added, MemberInfo[] changed, InvitationRow[] invitations) =>
        database.Write(
            async db =>
            {
                if (!await db.LockAt(roster.Id, roster.Revision))
                {
                    return false;
                }

                await Save(db, roster.Id, added, changed);
                db.AddRange(invitations);
                return true;
            },
            NameTaken);

    /// <summary>Removes a member and revokes its tokens. Its auctions, readings and statements stay.</summary>
    public Task Remove(Guid market, Guid member) => database.Write(async db =>
    {
        await db.Revise(market, DateOnly.MinValue, DateOnly.MaxValue);
        var rows = db.Members.Where(row => row.Market == market && row.Id == member);
        var lastRead = await db.Readings.Where(row => row.Market == market && row.Member == member)
            .OrderByDescending(row => row.Day).Select(row => (DateOnly?)row.Day).FirstOrDefaultAsync();
        if (lastRead is { } last && await rows.SingleOrDefaultAsync() is { } leaving)
        {
            var former = Describe(leaving, []) with { Until = leaving.Until is { } until && until < last ? until : last };
            db.Add(new FormerMemberRow { Id = member, Market = market, Member = StoredValues.Json(former) });
        }

        var billedUntil = lastRead ?? DateOnly.MinValue;
        await db.Tariffs.Where(row => row.Market == market && row.Holder == member && row.Day > billedUntil).ExecuteDeleteAsync();
        await TokenStore.Revoke(db.Tokens.Where(row => row.Market == market && row.Member == member), time);
        await db.Invitations.Where(row => row.Market == market && row.Member == member).ExecuteDeleteAsync();
        await db.Meters.Where(row => row.Market == market && row.Member == member).ExecuteDeleteAsync();
        return await rows.ExecuteDeleteAsync();
    });

    public Task<MemberInfo> Get(Guid market, Guid member) => database.Read(async db => Describe(
        Require.Found(await db.Members.SingleOrDefaultAsync(row => row.Market == market && row.Id == member), "member"),
        await db.Meters.Where(row => row.Member == member).ToListAsync()));

    /// <summary>A market's members in the order of an auction's, whatever the database's collation.</summary>
    public Task<MemberInfo[]> List(Guid market) => database.Read(async db => await List(db, market, await Meters(db, market)));

    /// <summary>All who can have a part in a market's bills.</summary>
    public Task<Roster> Roster(MarketInfo market, long revision) => database.Read(async db =>
    {
        var meters = await Meters(db, market.Id);
        var former = await db.FormerMembers.Where(row => row.Market == market.Id).ToArrayAsync();
        return new Roster(
            market,
            revision,
            await List(db, market.Id, meters),
            Array.ConvertAll(former, row => StoredValues.Parse<MemberInfo>(row.Member)),
            meters);
    });

    /// <summary>The present names of all who can have a part in a market's bills.</summary>
    public static async Task<Dictionary<Guid, string>> Names(ExchangeDb db, Guid market)
    {
        var names = await db.Members.Where(row => row.Market == market).Select(row => new { row.Id, row.Name })
            .ToDictionaryAsync(row => row.Id, row => row.Name);
        foreach (var former in await db.FormerMembers.Where(row => row.Market == market).ToListAsync())
        {
            names[former.Id] = StoredValues.Parse<MemberInfo>(former.Member).Name;
        }

        return names;
    }

    /// <summary>Even in a month that has been issued, it counts who was a member and which metering points were expected.</summary>
    private static async Task<DateOnly?> FirstDayAffected(ExchangeDb db, MemberInfo[] added, MemberInfo[] changed)
    {
        var days = added.Select(member => member.From).ToList();
        var ids = Array.ConvertAll(changed, member => member.Id);
        var before = ids is [] ? [] : await db.Members.Where(row => ids.Contains(row.Id)).ToDictionaryAsync(row => row.Id);
        var meters = (ids is [] ? [] : await db.Meters.Where(row => ids.Contains(row.Member)).ToListAsync()).ToLookup(row => row.Member);
        foreach (var member in changed.Where(member => before.ContainsKey(member.Id)))
        {
            var old = before[member.Id];
            days.AddRange(old.From == member.From ? [] : [DateOnly.MinValue]);
            days.AddRange(old.Until == member.Until ? [] : [old.Until, member.Until]);
            days.AddRange(meters[member.Id].ExceptBy((member.Meters ?? []).Select(MeterIds.Key), row => row.Key).Select(row => row.FirstDay));
        }

        return days.Min();
    }

    /// <summary>Adds and replaces members within a write.</summary>
    private static async Task<int> Save(ExchangeDb db, Guid market, MemberInfo[] added, MemberInfo[] changed)
    {
        await db.Revise(market);
        if (await FirstDayAffected(db, added, changed) is { } affected)
        {
            await db.Revise(market, affected, DateOnly.MaxValue);
        }

        var enrolled = added.Length + await db.Members.CountAsync(row => row.Market == market);
        Require.That(enrolled <= ServerLimits.Members, $"A market has at most {ServerLimits.Members} members.");
        db.AddRange(added.Select(member => Row(market, member)));
        db.UpdateRange(changed.Select(member => Row(market, member)));
        if (added.Concat(changed).Any(member => member.Meters is [_, ..]))
        {
            await AssignMeters(db, market, [.. added, .. changed]);
        }
        else if (Array.ConvertAll(changed, member => member.Id) is [_, ..] ids)
        {
            await db.Meters.Where(row => ids.Contains(row.Member)).ExecuteDeleteAsync();
        }

        return enrolled;
    }

    private static async Task AssignMeters(ExchangeDb db, Guid market, MemberInfo[] members)
    {
        var ids = Array.ConvertAll(members, member => member.Id);
        var keys = members.SelectMany(member => member.Meters ?? []).Select(MeterIds.Key).ToList();
        var meters = (await db.Meters.Where(row => row.Market == market && keys.Contains(row.Key)).ToListAsync())
            .ToLookup(row => row.Member);
        var others = meters.Select(holder => holder.Key).Except(ids).ToList();
        var holders = await db.Members.Where(row => others.Contains(row.Id)).ToListAsync();
        if (MeterIds.FindClash([.. holders.Select(row => Describe(row, meters[row.Id])), .. members]) is { } clash)
        {
            throw new RefusalException(Refusal.Conflict, clash.Cause);
        }

        await db.Meters.Where(row => ids.Contains(row.Member)).ExecuteDeleteAsync();
        db.AddRange(
            from member in members
            from name in member.Meters ?? []
            let key = MeterIds.Key(name)
            let firstDay = meters[member.Id].FirstOrDefault(row => row.Key == key)?.FirstDay
            select new MeterRow { Market = market, Key = key, Name = name, Member = member.Id, FirstDay = firstDay });
    }

    private static async Task<ILookup<Guid, MeterRow>> Meters(ExchangeDb db, Guid market) =>
        (await db.Meters.Where(row => row.Market == market).ToListAsync()).ToLookup(row => row.Member);

    private static async Task<MemberInfo[]> List(ExchangeDb db, Guid market, ILookup<Guid, MeterRow> meters)
    {
        var rows = await db.Members.Where(row => row.Market == market).ToListAsync();
        return [.. rows.Select(row => Describe(row, meters[row.Id])).OrderBy(member => member.Name, StringComparer.Ordinal)];
    }

    private static MemberRow Row(Guid market, MemberInfo member) => new()
    {
        Id = member.Id,
        Market = market,
        Name = member.Name,
        Tariff = member.Tariff is null ? null : StoredValues.Json(member.Tariff),
        From = member.From,
        Until = member.Until,
        MeterOnly = member.MeterOnly,
        Address = member.Address,
        Bus = member.Bus,
    };

    private static MemberInfo Describe(MemberRow row, IEnumerable<MeterRow> meters) => new(
        row.Id,
        row.Name,
        row.Tariff is null ? null : StoredValues.Parse<Tariff>(row.Tariff),
        [.. meters.Select(meter => meter.Name).Order(StringComparer.Ordinal)],
        row.From,
        row.Until,
        row.MeterOnly,
        row.Address,
        row.Bus);
}
