namespace ClockExchange.Cluster;

/// <summary>
/// Stops an auction's runner as soon as Orleans begins to deactivate its grain, as it does with many when any node leaves.
/// Orleans takes no new call until the running ones have ended, so one that waits for a round would shut out all answers.
/// </summary>
internal sealed class Handover : IActivationWorkingSetObserver
{
    public void OnDeactivating(IActivationWorkingSetMember member) =>
        ((member as IGrainContext)?.GrainInstance as AuctionGrain)?.GiveUp();
}
