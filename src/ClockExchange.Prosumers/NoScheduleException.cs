namespace ClockExchange.Prosumers;

/// <summary>A device's limits contradict each other, so that it has no feasible package.</summary>
public sealed class NoScheduleException(string message, bool overflows) : Exception(message)
{
    /// <summary>Whether it is an upper limit that cannot be kept, and not a lower one.</summary>
    public bool Overflows => overflows;
}
