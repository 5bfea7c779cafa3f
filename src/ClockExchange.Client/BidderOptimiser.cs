using ClockExchange.Protocol;

namespace ClockExchange.Client;

/// <summary>Lets a library user's bidder decide for the bidding loop.</summary>
internal sealed class BidderOptimiser(IBidder bidder, Action<LiveAward> conclude) : IOptimiser
{
    public Task<Registration> Register(DateTimeOffset deadline) => Task.FromResult(bidder.ToRegistration());

    public Task<Answer> Reply(Query query) => Task.FromResult(bidder.AnswerTo(query));

    public Task Conclude(Statement statement, AwardInfo award)
    {
        conclude(new(statement, award));
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
