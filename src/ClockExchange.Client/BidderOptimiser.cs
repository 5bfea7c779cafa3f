using ClockExchange.Protocol;

namespace ClockExchange.Client;

/// <summary>Lets a library user's bidder decide for the bidding loop.</summary>
internal sealed class BidderOptimiser(IBidder bidder, Action<LiveAward> conclude) : IOptimiser
{
    public Task<Registration> Register(DateTimeOffset deadline) => Task.FromResult(
        new Registration([.. bidder.Limits.Least], [.. bidder.Limits.Most], bidder.AcceptsMixes, bidder.Alone?.Package.ToArray()));

    public Task<double[]> Answer(Query query)
    {
        var package = new double[bidder.Limits.Least.Length];
        bidder.Answer(query.TrialPrices, package);
        return Task.FromResult(package);
    }

    public Task Conclude(Statement statement, AwardInfo award)
    {
        conclude(new(statement, award));
        return Task.CompletedTask;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
