using ClockExchange.Server.Access;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Markets;

/// <summary>Removes a member, and tells the open auction not to wait for it.</summary>
internal sealed class MemberRemoval(MemberStore members, Tokens tokens, AuctionStore auctions, IAuctionOwners owners)
{
    public async Task Remove(Guid market, Guid member)
    {
        await members.Remove(market, (await members.Get(market, member)).Id);
        tokens.Forget();
        try
        {
            if (await auctions.FindOpen(market) is { } open)
            {
                await owners.Of(open.Id).NoteRemovals();
            }
        }
        catch (RefusalException)
        {
            // The member is gone all the same, and the auction's next owner reads that for itself.
        }
    }
}
