namespace ClockExchange.Server.Running;

/// <summary>
/// The one way to an auction. Arguments and results can be written as JSON, every failure is a <see cref="RefusalException"/>,
/// and every call may be repeated. Calls overlap: one that waits holds up no other.
/// </summary>
public interface IAuctionOwner
{
    /// <summary>Returns once the owner has read the record. From then on it keeps the auction's deadlines.</summary>
    Task Wake();

    /// <summary>Returns once the registration is on disk.</summary>
    Task<Receipt> Register(Guid member, Registration registration);

    /// <summary>Returns once the answer is on disk.</summary>
    Task<Receipt> Answer(Guid member, int round, Answer answer);

    Task Cancel();

    /// <summary>Stops waiting for the members who have been removed from the market. Their answers so far stand.</summary>
    Task NoteRemovals();

    Task TakeReadings(Reading[] readings);

    Task ConfirmAwards(Confirmation confirmation);

    /// <summary>Brings the record up to the readings that are stored for its day.</summary>
    Task UpdateBills();

    Task IssueBills();

    Task<Terms> Terms(Guid member);

    /// <summary>
    /// Waits for a later round than the given one, or for the end. When the time is up it returns what there is.
    /// </summary>
    Task<Query> Query(Guid member, long afterRound, TimeSpan wait, CancellationToken cancellation);

    Task<Statement> Statement(Guid member, long afterVersion, TimeSpan wait, CancellationToken cancellation);

    Task<AuctionProgress> Progress(long afterVersion, TimeSpan wait, CancellationToken cancellation);

    Task<AuctionResult> Result();

    /// <summary>The bill of one member, or with null those of all.</summary>
    Task<MemberBill[]> Bills(Guid? member);
}

/// <summary>Finds an auction's owner. Ask anew for each call, since an owner that has failed is replaced.</summary>
public interface IAuctionOwners
{
    /// <summary>When the owner of an ended auction is let go, if nobody asks for it: after any wait.</summary>
    static TimeSpan Patience => TimeSpan.FromSeconds(2 * ServerLimits.WaitSeconds);

    IAuctionOwner Of(Guid auction);

    /// <summary>Nearly all calls are answers and queries, so a cluster sends those of several members together.</summary>
    Task<Receipt> Answer(Guid auction, Guid member, int round, Answer answer) => Of(auction).Answer(member, round, answer);

    /// <inheritdoc cref="Answer"/>
    Task<Query> Query(Guid auction, Guid member, long afterRound, TimeSpan wait, CancellationToken cancellation) =>
        Of(auction).Query(member, afterRound, wait, cancellation);
}
