using ClockExchange.Server.Billing;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Running;

/// <summary>
/// Owns one auction for one epoch. After any failure it is <see cref="Stopped"/> for good and refuses every call, since only the
/// database then knows what was written. Its host starts another, which reads the record.
/// </summary>
public sealed class AuctionRunner : IAuctionOwner, IAsyncDisposable
{
    private readonly Mailbox mailbox;
    private readonly TaskCompletionSource<Recorder?> recovered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource stop;
    private readonly RunnerServices services;
    private readonly Bookkeeper bookkeeper;
    private readonly Task running;
    private volatile RefusalException? failure;

    public AuctionRunner(Guid auction, RunnerServices services, CancellationToken stopping = default)
    {
        this.services = services;
        mailbox = new(services.Time);
        stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        bookkeeper = new(services.Database, services.Time);

        // It outlives the request that woke it, and must not carry that request's log scope.
        using (ExecutionContext.SuppressFlow())
        {
            running = Task.Factory.StartNew(() => Run(auction), CancellationToken.None, TaskCreationOptions.None, services.Threads)
                .Unwrap();
        }
    }

    public bool Stopped => failure is not null;

    /// <summary>Completes once this owner has no deadline left to keep. Until then its host must not let it go.</summary>
    public Task Finished => finished.Task;

    private DateTimeOffset Now => services.Time.GetUtcNow();

    public static RefusalException Away() =>
        new(Refusal.Unavailable, "The auction is being recovered. Send the same request again.");

    public Task Wake()
    {
        mailbox.Bell.Raise();
        return Ready();
    }

    public Task NoteRemovals() => Post(new Removal(Now));

    public Task<Receipt> Register(Guid member, Registration registration) =>
        Post(new RegistrationSent(Now, member, registration));

    public Task<Receipt> Answer(Guid member, int round, Answer answer) => Post(new AnswerSent(Now, member, round, answer));

    public Task Cancel() => Post(new Order(Now, (ledger, now) => Task.FromResult<Entry[]>(ledger.Standing.Status switch
    {
        Phase.Cancelled => [],
        Phase.Settled => throw new RefusalException(Refusal.Late, "The auction has been settled, and its awards stand."),
        _ => [new Cancelled(now, "The operator cancelled the auction.")],
    })));

    public Task TakeReadings(Reading[] readings) => Post(new Order(Now, (ledger, now) => bookkeeper.Take(ledger, readings, now)));

    public Task ConfirmAwards(Confirmation confirmation) =>
        Post(new Order(Now, (ledger, now) => bookkeeper.Confirm(ledger, confirmation, now)));

    public Task UpdateBills() => Post(new Order(Now, bookkeeper.Update));

    public Task IssueBills() => Post(new Order(Now, bookkeeper.Issue));

    public Task<Terms> Terms(Guid member) => Read(ledger => Views.Terms(ledger, ledger.SeatOf(member)));

    public Task<Query> Query(Guid member, long afterRound, TimeSpan wait, CancellationToken cancellation) => Watch(
        recorder => recorder.Advanced,
        ledger => IsPast(ledger, afterRound),
        ledger => Views.Query(ledger, ledger.SeatOf(member)),
        wait,
        cancellation);

    /// <summary>Waits as <see cref="Query"/> does, and tells whether there is news.</summary>
    public Task<bool> AwaitRound(long afterRound, TimeSpan wait) => Watch(
        recorder => recorder.Advanced,
        ledger => IsPast(ledger, afterRound),
        ledger => IsPast(ledger, afterRound),
        wait,
        CancellationToken.None);

    public Task<Statement> Statement(Guid member, long afterVersion, TimeSpan wait, CancellationToken cancellation) => Watch(
        recorder => recorder.Changed,
        ledger => Views.Version(ledger, ledger.SeatOf(member)) > afterVersion,
        ledger => Views.Statement(ledger, ledger.SeatOf(member)),
        wait,
        cancellation);

    public Task<AuctionProgress> Progress(long afterVersion, TimeSpan wait, CancellationToken cancellation) =>
        Watch(recorder => recorder.Changed, ledger => ledger.Head.Entry > afterVersion, Views.Progress, wait, cancellation);

    public Task<AuctionResult> Result() => Read(TariffWarnings.Result);

    public async Task<MemberBill[]> Bills(Guid? member)
    {
        await UpdateBills();
        return await Read(ledger => Bookkeeper.Bills(ledger, member));
    }

    /// <summary>
    /// What to tell a caller whom this owner has refused, where another may have replaced it. A replaced owner knows nothing of
    /// later rounds, and its "not yet" would make a member give up.
    /// </summary>
    public async Task<RefusalException> Recheck(RefusalException refusal) =>
        refusal.Code is Refusal.NotOpen or Refusal.NotRegistered or Refusal.NotSettled && !await Confirm() ? Away() : refusal;

    /// <summary>Begins to stop, and returns at once.</summary>
    public void Stop() => _ = stop.IsCancellationRequested ? Task.CompletedTask : stop.CancelAsync();

    /// <summary>Lets the write in hand finish, and refuses the rest.</summary>
    public async ValueTask DisposeAsync()
    {
        stop.Cancel();
        await running;
        stop.Dispose();
    }

    private static bool IsPast(Ledger ledger, long round) => ledger.Rounds.Count > round || ledger.Standing.Deadline is null;

    /// <summary>Asks the database whether this is still the owner, and stops if not.</summary>
    private async Task<bool> Confirm()
    {
        try
        {
            if (await services.Store.IsCurrent((await Ready()).Lease))
            {
                return true;
            }
        }
        catch (Exception error) when (error is RefusalException || Database.IsFailure(error))
        {
            // The next owner finds out.
        }

        stop.Cancel();
        await running;
        return false;
    }

    private async Task Run(Guid auction)
    {
        Recorder? recorder = null;
        try
        {
            recovered.SetResult(recorder = await Recorder.Recover(auction, services, stop.Token));
            await new Clerk(recorder, mailbox, services).Work(() => finished.TrySetResult(), stop.Token);
        }
        catch (Exception error)
        {
            failure = error as RefusalException ?? Away();
            if (error is not RefusalException && !stop.IsCancellationRequested)
            {
                services.Log.OwnerFailed(auction, error);
                services.Metrics.OwnerFailed();
            }
        }

        mailbox.Close(Refused);
        finished.TrySetResult();
        recovered.TrySetResult(null);
        recorder?.Changed.Raise();
        recorder?.Advanced.Raise();
    }

    private RefusalException Refused() => failure is { } cause ? new(cause.Code, cause.Message) : Away();

    private Task<Receipt> Post(Request request) =>
        mailbox.Post(request) ? request.Reply.Task : Task.FromException<Receipt>(Refused());

    private async Task<Recorder> Ready() => await recovered.Task is { } recorder && !Stopped ? recorder : throw Refused();

    private async Task<T> Read<T>(Func<Ledger, T> view) => (await Ready()).Read(view);

    private async Task<T> Watch<T>(
        Func<Recorder, Signal> signal,
        Func<Ledger, bool> isNews,
        Func<Ledger, T> view,
        TimeSpan wait,
        CancellationToken cancellation)
    {
        var recorder = await Ready();
        await signal(recorder).Until(() => Stopped || recorder.Read(isNews), wait, cancellation);
        return await Read(view);
    }
}
