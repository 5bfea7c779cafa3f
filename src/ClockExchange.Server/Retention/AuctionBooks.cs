using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Retention;

/// <summary>An auction's bills and result, also once it is archived, and without the names of those who are now anonymous.</summary>
internal sealed class AuctionBooks(IAuctionOwners owners, AuctionStore auctions, Database database)
{
    public async Task<MemberBill[]> Bills(Guid auction) =>
        await Masked(auction, await Read(auction, owner => owner.Bills(null), digest => digest.Bills));

    public async Task<MemberBill> Bill(Guid auction, Guid member) =>
        await Read(auction, owner => owner.Bills(member), digest => digest.Bills?.Where(bill => bill.Member == member).ToArray())
            is [var own] ? own : throw new RefusalException(Refusal.NotRegistered, $"Member {member} has no part in this day.");

    public async Task<AuctionResult> Result(Guid auction) =>
        await Masked(auction, await Read(auction, owner => owner.Result(), digest => digest.Summary.Result));

    /// <summary>A record cannot be changed, so it holds such names until it is archived.</summary>
    public async Task<T> Masked<T>(Guid auction, T message)
    {
        var market = Require.Found(await auctions.Find(auction), "auction").Market;
        var anonymous = (await database.Read(db => MemberStore.Names(db, market)))
            .Where(member => member.Value == RecordedNames.Anonymous(member.Key)).ToDictionary();
        return anonymous.Count == 0 ? message : RecordedNames.Replace(message, member => anonymous.GetValueOrDefault(member));
    }

    private async Task<T> Read<T>(Guid auction, Func<IAuctionOwner, Task<T>> live, Func<Digest, T?> archived)
        where T : class
    {
        return await database.Read(db => Digest.Find(db, auction)) is { } digest
            ? archived(digest) ?? throw new RefusalException(Refusal.NotSettled, "The auction was cancelled, so it has no awards.")
            : await AskOwner();

        async Task<T> AskOwner()
        {
            try
            {
                return await live(owners.Of(auction));
            }
            catch (RefusalException refusal) when (refusal.Code == Refusal.Archived)
            {
                // That has happened just now.
                throw AuctionRunner.Away();
            }
        }
    }
}
