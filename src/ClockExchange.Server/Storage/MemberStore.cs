using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>Who is enrolled in which market.</summary>
internal sealed class MemberStore(Database database, TimeProvider time)
{
    private const string NameTaken = "Another member of this market has that name.";

    /// <summary>Adds a member together with its first token.</summary>
    public Task Enrol(Guid market, MemberInfo member, TokenInfo token, string hash) => database.Write(
        async db =>
        {
            var enrolled = await db.Members.CountAsync(row => row.Market == market);
            Require.That(enrolled < ServerLimits.Members, $"A market has at most {ServerLimits.Members} members.");
            db.AddRange(Row(market, member), TokenStore.Row(token, hash));
            return enrolled;
        },
        NameTaken);

    public Task Update(Guid market, MemberInfo member) =>
        database.Write(db => Task.FromResult(db.Update(Row(market, member)).State), NameTaken);

    /// <summary>Removes a member and its tariffs, and revokes its tokens. The records of its auctions stay.</summary>
    public Task Remove(Guid market, Guid member) => database.Write(async db =>
    {
        await TokenStore.Revoke(db.Tokens.Where(row => row.Market == market && row.Member == member), time);
        await db.Tariffs.Where(row => row.Market == market && row.Holder == member).ExecuteDeleteAsync();
        return await db.Members.Where(row => row.Market == market && row.Id == member).ExecuteDeleteAsync();
    });

    public async Task<MemberInfo> Get(Guid market, Guid member) => Describe(Require.Found(
        await database.Read(db => db.Members.SingleOrDefaultAsync(row => row.Market == market && row.Id == member)), "member"));

    /// <summary>A market's members in the order of an auction's, whatever the database's collation.</summary>
    public async Task<MemberInfo[]> List(Guid market)
    {
        var rows = await database.Read(db => db.Members.Where(row => row.Market == market).ToListAsync());
        return [.. rows.Select(Describe).OrderBy(member => member.Name, StringComparer.Ordinal)];
    }

    private static MemberRow Row(Guid market, MemberInfo member) => new()
    {
        Id = member.Id,
        Market = market,
        Name = member.Name,
        Tariff = member.Tariff is null ? null : StoredValues.Json(member.Tariff),
    };

    private static MemberInfo Describe(MemberRow row) =>
        new(row.Id, row.Name, row.Tariff is null ? null : StoredValues.Parse<Tariff>(row.Tariff));
}
