using ClockExchange.Protocol;
using ClockExchange.Server;
using ClockExchange.Server.Running;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Concurrency;
using Orleans.Placement;

namespace ClockExchange.Cluster;

/// <summary>The owner of the auction whose id is the grain's key.</summary>
internal interface IAuctionGrain : IAuctionOwner, IGrainWithGuidKey
{
    Task<Reply<Receipt>[]> AnswerAll(SentAnswer[] answers);

    /// <summary>What each of these members is asked now.</summary>
    Task<Reply<SentQuery>[]> QueryAll(Guid[] members);

    /// <summary>Whether a later round or the end has come, after the longest wait that a request may ask for.</summary>
    Task<bool> AwaitRound(long afterRound);
}

/// <summary>
/// Holds an auction's runner on the node that Orleans has chosen. During a failure there can be two for a while, and the database
/// lets only the later write. Placement is random, so that an auction which fails on one node soon tries another.
/// </summary>
[Reentrant]
[RandomPlacement]
internal sealed class AuctionGrain(IGrainContext context, RunnerServices services, IHostApplicationLifetime lifetime)
    : IGrainBase, IAuctionGrain, IIncomingGrainCallFilter, IAsyncDisposable
{
    private AuctionRunner runner = null!;

    public IGrainContext GrainContext => context;

    public Task OnActivateAsync(CancellationToken token)
    {
        runner = new(this.GetPrimaryKey(), services, lifetime.ApplicationStopping);
        _ = StayUntilFinished();
        return Task.CompletedTask;
    }

    /// <inheritdoc cref="Handover"/>
    public void GiveUp() => runner?.Stop();

    public ValueTask DisposeAsync() => runner?.DisposeAsync() ?? default;

    public async Task Invoke(IIncomingGrainCallContext call)
    {
        try
        {
            await call.Invoke();
        }
        catch (RefusalException refusal)
        {
            var told = await Recheck(refusal);
            throw new RemoteRefusalException(told.Message) { Code = (int)told.Code };
        }
    }

    public Task<Reply<Receipt>[]> AnswerAll(SentAnswer[] answers) =>
        Task.WhenAll(answers.Select(sent => Reply(runner.Answer(sent.Member, sent.Round, sent.Whole()))));

    public Task<Reply<SentQuery>[]> QueryAll(Guid[] members) => Task.WhenAll(members.Select(member => Reply(QueryNow(member))));

    public Task<bool> AwaitRound(long afterRound) => runner.AwaitRound(afterRound, TimeSpan.FromSeconds(ServerLimits.WaitSeconds));

    public Task Wake() => runner.Wake();

    public Task<Receipt> Register(Guid member, Registration registration) => runner.Register(member, registration);

    public Task<Receipt> Answer(Guid member, int round, Answer answer) => runner.Answer(member, round, answer);

    public Task Cancel() => runner.Cancel();

    public Task NoteRemovals() => runner.NoteRemovals();

    public Task TakeReadings(Reading[] readings) => runner.TakeReadings(readings);

    public Task ConfirmAwards(Confirmation confirmation) => runner.ConfirmAwards(confirmation);

    public Task UpdateBills() => runner.UpdateBills();

    public Task IssueBills() => runner.IssueBills();

    public Task<Terms> Terms(Guid member) => runner.Terms(member);

    public Task<Query> Query(Guid member, long afterRound, TimeSpan wait, CancellationToken cancellation) =>
        runner.Query(member, afterRound, wait, cancellation);

    public Task<Statement> Statement(Guid member, long afterVersion, TimeSpan wait, CancellationToken cancellation) =>
        runner.Statement(member, afterVersion, wait, cancellation);

    public Task<AuctionProgress> Progress(long afterVersion, TimeSpan wait, CancellationToken cancellation) =>
        runner.Progress(afterVersion, wait, cancellation);

    public Task<AuctionResult> Result() => runner.Result();

    public Task<MemberBill[]> Bills(Guid? member) => runner.Bills(member);

    private async Task<SentQuery> QueryNow(Guid member) =>
        SentQuery.Of(await runner.Query(member, 0, TimeSpan.Zero, CancellationToken.None));

    private async Task<Reply<T>> Reply<T>(Task<T> call)
    {
        try
        {
            return new(await call);
        }
        catch (RefusalException refusal)
        {
            var told = await Recheck(refusal);
            return new(default, (int)told.Code, told.Message);
        }
    }

    private async Task<RefusalException> Recheck(RefusalException refusal)
    {
        var told = await runner.Recheck(refusal);
        if (runner.Stopped)
        {
            this.DeactivateOnIdle();
        }

        return told;
    }

    private async Task StayUntilFinished()
    {
        var runtime = context.ActivationServices.GetRequiredService<IGrainRuntime>();
        runtime.DelayDeactivation(context, Timeout.InfiniteTimeSpan);
        await runner.Finished;
        runtime.DelayDeactivation(context, TimeSpan.Zero);
    }
}
