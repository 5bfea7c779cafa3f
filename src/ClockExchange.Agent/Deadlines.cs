namespace ClockExchange.Agent;

/// <summary>How long an outside optimiser is waited for.</summary>
internal static class Deadlines
{
    /// <summary>The time that it gets even past a deadline, since this machine's clock may differ from the exchange's.</summary>
    private static readonly TimeSpan Leeway = TimeSpan.FromSeconds(10);

    /// <summary>No round is longer, and a timer refuses much more.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromDays(2);

    /// <summary>The deadline for work on an award, which the exchange does not wait for.</summary>
    public static DateTimeOffset ForAward => DateTimeOffset.UtcNow.AddMinutes(5);

    public static CancellationTokenSource EndAfter(DateTimeOffset deadline, CancellationToken cancellation)
    {
        var secondsLeft = Math.Clamp((deadline - DateTimeOffset.UtcNow).TotalSeconds, 0, Longest.TotalSeconds);
        var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        end.CancelAfter(Leeway + TimeSpan.FromSeconds(secondsLeft));
        return end;
    }
}
