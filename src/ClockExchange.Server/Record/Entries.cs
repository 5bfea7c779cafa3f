using System.Text.Json.Serialization;
using ClockExchange.Server.Networks;

namespace ClockExchange.Server.Record;

/// <summary>One thing that happened in an auction. All that is known of an auction follows from its entries, in order.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Opened), "opened")]
[JsonDerivedType(typeof(Registered), "registered")]
[JsonDerivedType(typeof(Announced), "announced")]
[JsonDerivedType(typeof(Answered), "answered")]
[JsonDerivedType(typeof(Closed), "closed")]
[JsonDerivedType(typeof(Extended), "extended")]
[JsonDerivedType(typeof(Settled), "settled")]
[JsonDerivedType(typeof(Cancelled), "cancelled")]
[JsonDerivedType(typeof(Metered), "metered")]
[JsonDerivedType(typeof(Shared), "shared")]
[JsonDerivedType(typeof(Confirmed), "confirmed")]
[JsonDerivedType(typeof(Billed), "billed")]
public abstract record Entry([property: JsonPropertyOrder(-1)] DateTimeOffset At);

/// <summary>
/// The first entry: all terms as they stood at the start. The members are sorted by name, with one price a slot.
/// </summary>
public sealed record Opened(
    DateTimeOffset At,
    int Format,
    Guid Auction,
    Guid Market,
    DateTimeOffset Deadline,
    Procedure Procedure,
    Delivery Delivery,
    Participant[] Members,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] SharingPlan? Sharing = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] NetworkPlan? Network = null) : Entry(At)
{
    /// <summary>The format of a record under tariff, which the first version can read too.</summary>
    public const int TariffFormat = 1;

    /// <summary>The format of a record under firm or posted.</summary>
    public const int SharingFormat = 2;

    /// <summary>The format of a record on a network, under any settlement.</summary>
    public const int NetworkFormat = 3;

    /// <summary>The earliest format that can hold these terms.</summary>
    public static int FormatFor(SharingPlan? sharing, NetworkPlan? network) => (sharing, network) switch
    {
        (_, not null) => NetworkFormat,
        (not null, _) => SharingFormat,
        _ => TariffFormat,
    };
}

/// <summary>A member on one day, with one price a slot if it has a tariff of its own.</summary>
public sealed record Participant(Guid Id, string Name, Tariff? Tariff);

/// <summary>How an auction is run. The seed fixes every member's probe prices, so no member may see it.</summary>
public sealed record Procedure(
    string Rule,
    long Seed,
    int Rounds,
    double? Tolerance,
    double RegistrationSeconds,
    double RoundSeconds,
    double? PowerLimit = null);

/// <summary>Registrations that were committed together: the members' own, or those that the exchange made for them.</summary>
internal sealed record Registered(
    DateTimeOffset At,
    MemberRegistration[] Registrations,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool ByExchange = false) : Entry(At);

internal sealed record MemberRegistration(Guid Member, Registration Registration);

/// <summary>
/// A round opens. Probes, if any, hold the prices of each registered member, sorted by name. Steps, if any, hold in that order
/// what a member is asked in their place.
/// </summary>
public sealed record Announced(
    DateTimeOffset At,
    int Round,
    DateTimeOffset Deadline,
    double[] Prices,
    double[][]? Probes,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? HedgeProbe = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PriceSteps?[]? Steps = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PricesByPlace? NetworkPrices = null) : Entry(At);

/// <summary>The network's price in each slot of a round, for each registered member, sorted by name, and for the hedge.</summary>
public sealed record PricesByPlace(double[][] Members, double[]? Hedge);

/// <summary>The answers that were committed together.</summary>
internal sealed record Answered(DateTimeOffset At, int Round, MemberAnswer[] Answers) : Entry(At);

internal sealed record MemberAnswer(
    Guid Member,
    double[] Package,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] double Gap = 0,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? Meter = null)
{
    public Answer ToAnswer() => new(Package, Gap, Meter);
}

/// <summary>A round closes. It is committed together with the next round, or with the settlement.</summary>
public sealed record Closed(DateTimeOffset At, int Round, double[] ExcessDemand, double ImbalanceIndex) : Entry(At);

/// <summary>Members get more time, because the exchange was away.</summary>
internal sealed record Extended(DateTimeOffset At, DateTimeOffset Deadline) : Entry(At);

/// <summary>The awards, and under tariff in the same order what each costs in cents.</summary>
public sealed record Settled(DateTimeOffset At, AuctionResult Result, AwardCharges[] Charges) : Entry(At);

internal sealed record Cancelled(DateTimeOffset At, string Reason) : Entry(At);

/// <summary>New readings arrive under tariff.</summary>
public sealed record Metered(DateTimeOffset At, MemberMeter[] Meters) : Entry(At);

/// <summary>All of a member's readings so far, and what their difference from its award costs.</summary>
public sealed record MemberMeter(Guid Member, double?[] Meter, decimal Difference);

/// <summary>The bills are issued.</summary>
public sealed record Billed(DateTimeOffset At) : Entry(At);
