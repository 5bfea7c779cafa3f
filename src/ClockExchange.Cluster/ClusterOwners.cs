using ClockExchange.Protocol;
using ClockExchange.Server.Running;

namespace ClockExchange.Cluster;

/// <summary>The owners of all auctions, on whichever node each runs.</summary>
internal sealed class ClusterOwners(IGrainFactory grains) : IAuctionOwners
{
    public IAuctionOwner Of(Guid auction) => grains.GetGrain<IAuctionGrain>(auction);

    /// <summary>Turns the failures of a call to an owner into refusals. Every such call is safe to repeat.</summary>
    public static async Task Translate(IOutgoingGrainCallContext call)
    {
        try
        {
            await call.Invoke();
        }
        catch (RemoteRefusalException refusal)
        {
            throw new RefusalException((Refusal)refusal.Code, refusal.Message);
        }
        catch (Exception error) when (call.InterfaceMethod.DeclaringType == typeof(IAuctionOwner)
            && error is OrleansException or TimeoutException or ObjectDisposedException or OperationCanceledException)
        {
            throw AuctionRunner.Away();
        }
    }
}
