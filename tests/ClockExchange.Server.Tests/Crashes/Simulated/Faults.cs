namespace ClockExchange.Server.Tests.Crashes.Simulated;

internal enum Fault
{
    /// <summary>At a statement of a transaction, at its commit, or just after the commit.</summary>
    CrashInWrite,

    CrashBetweenWrites,

    /// <summary>The database gives an error at one of the places of a crash, and the node lives on.</summary>
    FailedWrite,

    LostReply,

    /// <summary>A request arrives twice, perhaps on two nodes at once.</summary>
    Repeat,

    /// <summary>Requests go to the other node from now on, while the first still believes that it owns the auction.</summary>
    SecondOwner,
}

/// <summary>Draws the faults of one run, and lists those that struck.</summary>
internal sealed class Faults(EventLoop loop)
{
    /// <summary>Low enough that the longest write, of about 40 steps, gets through within a few tries.</summary>
    private static readonly Dictionary<Fault, double> Chances = new()
    {
        [Fault.CrashInWrite] = 0.04,
        [Fault.CrashBetweenWrites] = 0.002,
        [Fault.FailedWrite] = 0.01,
        [Fault.LostReply] = 0.1,
        [Fault.Repeat] = 0.15,
        [Fault.SecondOwner] = 0.1,
    };

    public bool AreOn { get; set; }

    public List<(DateTimeOffset At, Fault Fault)> Struck { get; } = [];

    public bool Strikes(Fault fault)
    {
        var strikes = AreOn && loop.Random.NextDouble() < Chances[fault];
        if (strikes)
        {
            Struck.Add((loop.Now, fault));
        }

        return strikes;
    }
}
