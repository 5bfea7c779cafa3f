using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using ClockExchange.Server.Access;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Members;

/// <summary>Codes that each get a member one token. Like a token, a code has 256 random bits and is stored as a hash.</summary>
internal sealed class Invitations(Database database, Tokens tokens, TimeProvider time)
{
    public (Invitation Invitation, InvitationRow Row) Make(Guid market, Guid member)
    {
        var code = Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        var expires = time.GetUtcNow().AddDays(ServerLimits.InvitationDays);
        var row = new InvitationRow
        {
            Market = market,
            Member = member,
            Hash = Hash(code),
            ExpiresAt = expires.ToUnixTimeMilliseconds(),
        };
        return (new(code, expires), row);
    }

    /// <summary>A new invitation, which voids the member's earlier one.</summary>
    public Task<Invitation> Renew(Guid market, Guid member) => database.Write(
        async db =>
        {
            var (invitation, row) = Make(market, member);
            await db.Invitations.Where(earlier => earlier.Member == member).ExecuteDeleteAsync();
            db.Add(row);
            return invitation;
        },
        "Another request is inviting this member.");

    /// <summary>Uses a code up. Of requests that come together, the one that deletes it gets the token.</summary>
    public async Task<Enrolment> Accept(string code)
    {
        var hash = Hash(code);
        var now = time.GetUtcNow().ToUnixTimeMilliseconds();
        var invitation = await database.Read(db => db.Invitations.SingleOrDefaultAsync(row => row.Hash == hash));
        if (invitation is null || invitation.ExpiresAt < now)
        {
            throw Void();
        }

        return await database.Write(async db =>
        {
            var member = await db.Members.SingleOrDefaultAsync(row => row.Id == invitation.Member);
            if (member is null || await db.Invitations.Where(row => row.Hash == hash).ExecuteDeleteAsync() == 0)
            {
                throw Void();
            }

            var (token, tokenHash) = tokens.Make(member.Market, member.Id);
            db.Add(TokenStore.Row(token, tokenHash));
            return new Enrolment(member.Id, member.Name, token.Token!);
        });
    }

    private static RefusalException Void() =>
        new(Refusal.NotFound, "This invitation has been used, or has run out. Ask the operator for a new one.");

    private static string Hash(string code) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(code)));
}
