using ClockExchange.Server.Record;

namespace ClockExchange.Server.Running;

/// <summary>A write that waits for its turn in an auction's mailbox.</summary>
internal abstract record Request(DateTimeOffset Arrived)
{
    public TaskCompletionSource<Receipt> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>What a member sends. Those that wait together are committed together.</summary>
internal abstract record Submission(DateTimeOffset Arrived, Guid Member) : Request(Arrived)
{
    /// <inheritdoc cref="Admission"/>
    public abstract Receipt? Check(Ledger ledger);

    /// <summary>One entry for a group that was admitted together with this one, and so is of its kind and its round.</summary>
    public abstract Entry Gather(IEnumerable<Submission> group, DateTimeOffset now);
}

internal sealed record RegistrationSent(DateTimeOffset Arrived, Guid Member, Registration Registration)
    : Submission(Arrived, Member)
{
    public override Receipt? Check(Ledger ledger) => Admission.Check(ledger, Member, Registration);

    public override Entry Gather(IEnumerable<Submission> group, DateTimeOffset now) =>
        new Registered(
            now, [.. group.Cast<RegistrationSent>().Select(sent => new MemberRegistration(sent.Member, sent.Registration))]);
}

internal sealed record AnswerSent(DateTimeOffset Arrived, Guid Member, int Round, Answer Answer) : Submission(Arrived, Member)
{
    public override Receipt? Check(Ledger ledger) => Admission.Check(ledger, Member, Round, Answer);

    public override Entry Gather(IEnumerable<Submission> group, DateTimeOffset now) => new Answered(
        now,
        Round,
        [.. group.Cast<AnswerSent>().Select(sent =>
            new MemberAnswer(sent.Member, sent.Answer.Package, sent.Answer.Gap, sent.Answer.Meter))]);
}

/// <summary>What the operator asks for. The decision gives the entries to write, and none if all is as asked.</summary>
internal sealed record Order(DateTimeOffset Arrived, Func<Ledger, DateTimeOffset, Task<Entry[]>> Decide) : Request(Arrived);

/// <summary>Word that a member has been removed from the market. It puts nothing on record.</summary>
internal sealed record Removal(DateTimeOffset Arrived) : Request(Arrived);
