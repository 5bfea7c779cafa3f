using ClockExchange.Protocol;
using ClockExchange.Server.Running;

namespace ClockExchange.Cluster;

/// <summary>The owners of all auctions, on whichever node each runs.</summary>
internal sealed class ClusterOwners(IGrainFactory grains) : IAuctionOwners
{
    private readonly Batcher<SentAnswer, Receipt> answers =
        new((auction, sent) => grains.GetGrain<IAuctionGrain>(auction).AnswerAll(sent));

    private readonly Batcher<Guid, SentQuery> queries =
        new((auction, members) => grains.GetGrain<IAuctionGrain>(auction).QueryAll(members));

    private readonly RoundWatch rounds = new(grains);

    public IAuctionOwner Of(Guid auction) => grains.GetGrain<IAuctionGrain>(auction);

    public Task<Receipt> Answer(Guid auction, Guid member, int round, Answer answer) =>
        answers.Send(auction, SentAnswer.Of(member, round, answer));

    public async Task<Query> Query(Guid auction, Guid member, long afterRound, TimeSpan wait, CancellationToken cancellation)
    {
        await rounds.Await(auction, afterRound, wait, cancellation);
        return (await queries.Send(auction, member).WaitAsync(cancellation)).Whole();
    }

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
        catch (Exception error) when (call.InterfaceMethod.DeclaringType!.IsAssignableTo(typeof(IAuctionOwner))
            && error is OrleansException or TimeoutException or ObjectDisposedException or OperationCanceledException)
        {
            throw AuctionRunner.Away();
        }
    }
}
