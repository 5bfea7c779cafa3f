namespace ClockExchange.Server.Tests.Pages;

/// <summary>A clock that runs, so that auctions close by themselves, and that can be put to another date.</summary>
internal sealed class ShiftedTime : TimeProvider
{
    private TimeSpan shift;

    public ShiftedTime(DateTimeOffset now) => MoveTo(now);

    public void MoveTo(DateTimeOffset now) => shift = now - base.GetUtcNow();

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
}
