using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Markets;

/// <summary>A market and all who can have a part in its bills.</summary>
/// <param name="Market">The market.</param>
/// <param name="Revision">Its revision, read before the rest.</param>
/// <param name="Members">Those who are enrolled, sorted by name.</param>
/// <param name="Former">Those who were removed after they had readings.</param>
/// <param name="Meters">Each member's metering points.</param>
internal sealed record Roster(
    MarketInfo Market, long Revision, MemberInfo[] Members, MemberInfo[] Former, ILookup<Guid, MeterRow> Meters)
{
    public Guid Id => Market.Id;

    public Dictionary<Guid, MemberInfo> ById { get; } = Members.Concat(Former).ToDictionary(member => member.Id);

    /// <summary>The keys of the metering points from which a member's readings are expected on a day.</summary>
    public string[] Expected(Guid member, DateOnly day) =>
        [.. Meters[member].Where(meter => meter.FirstDay is { } first && first <= day).Select(meter => meter.Key)];
}
