using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>The hashes of tokens. A revoked one keeps its row, so that the count of revocations only grows.</summary>
public sealed class TokenStore(Database database, TimeProvider time)
{
    public static TokenRow Row(TokenInfo token, string hash) => new()
    {
        Id = token.Id,
        Hash = hash,
        Market = token.Market,
        Member = token.Member,
        CreatedAt = token.CreatedAt.ToUnixTimeMilliseconds(),
        ReadOnly = token.ReadOnly,
    };

    public static Task<int> Revoke(IQueryable<TokenRow> rows, TimeProvider time)
    {
        var now = time.GetUtcNow().ToUnixTimeMilliseconds();
        return rows.Where(row => row.RevokedAt == null).ExecuteUpdateAsync(set => set.SetProperty(row => row.RevokedAt, now));
    }

    public Task Add(TokenInfo token, string hash) => database.Write(db => Task.FromResult(db.Add(Row(token, hash)).State));

    /// <summary>
    /// Adds a token of the operator of all markets if there is none. Of nodes that start together, one succeeds.
    /// </summary>
    public Task<bool> AddFirst(TokenInfo token, string hash) => database.WriteAlone(async db =>
    {
        var isFirst = !await db.Tokens.AnyAsync(row => row.Market == null && row.RevokedAt == null);
        db.AddRange(isFirst ? [Row(token, hash)] : []);
        return isFirst;
    });

    public Task Revoke(Guid token) => database.Write(db => Revoke(db.Tokens.Where(row => row.Id == token), time));

    /// <summary>Revokes the read-only tokens of another token's member, and adds one in their place if it is given.</summary>
    public Task ReplaceReadOnly(TokenInfo holder, TokenRow? replacement) => database.Write(db =>
    {
        db.AddRange(replacement is null ? [] : [replacement]);
        return Revoke(db.Tokens.Where(row => row.Market == holder.Market && row.Member == holder.Member && row.ReadOnly), time);
    });

    public async Task<TokenInfo?> Find(string hash) =>
        (await List(rows => rows.Where(row => row.Hash == hash))).SingleOrDefault();

    public async Task<TokenInfo?> Find(Guid token) => (await List(rows => rows.Where(row => row.Id == token))).SingleOrDefault();

    /// <summary>The valid tokens of one market, or with null those of the operators of all.</summary>
    public Task<TokenInfo[]> List(Guid? market) =>
        List(rows => rows.Where(row => row.Market == market).OrderBy(row => row.CreatedAt));

    public Task<int> CountRevoked() => database.Read(db => db.Tokens.CountAsync(row => row.RevokedAt != null));

    private async Task<TokenInfo[]> List(Func<IQueryable<TokenRow>, IQueryable<TokenRow>> choose) => Array.ConvertAll(
        await database.Read(db => choose(db.Tokens.Where(row => row.RevokedAt == null)).ToArrayAsync()),
        row => new TokenInfo(row.Id, row.Market, row.Member, StoredValues.Time(row.CreatedAt), ReadOnly: row.ReadOnly));
}
