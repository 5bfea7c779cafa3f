using ClockExchange.Billing;

namespace ClockExchange.Protocol;

/// <summary>
/// Prices for a day. A list holds one price for the whole day, or prices for equal parts of it by the clock, such as 24 or 96.
/// In the tariff of one date it may also hold one price for each slot of that date.
/// </summary>
/// <param name="Import">What a unit from the grid costs.</param>
/// <param name="Export">What a unit sent to the grid earns.</param>
public sealed record Tariff(double[] Import, double[] Export);

/// <summary>A community's market. A change applies from its next auction on.</summary>
/// <param name="Name">What people call it.</param>
/// <param name="TimeZone">An IANA name, such as Europe/Vienna.</param>
/// <param name="Grid">What the operator pays and gets for energy. It is also the tariff of a member without its own.</param>
/// <param name="SlotMinutes">The length of a slot.</param>
/// <param name="Currency">The code of the currency of all prices.</param>
/// <param name="LocalFee">The network's charge on each kWh bought from another member, listed like prices.</param>
/// <param name="OtherKinds">Kinds of product beside energy, such as flexibility.</param>
/// <param name="Rule">The price rule; by default that of clockx clear.</param>
/// <param name="Rounds">The most package queries that a member is asked.</param>
/// <param name="Tolerance">How good a result stops the auction early; 0 uses every round.</param>
/// <param name="Seed">The seed of the rule's random choices. By default each auction draws its own.</param>
/// <param name="RegistrationSeconds">How long an auction waits for members to register.</param>
/// <param name="RoundSeconds">How long a round waits for answers.</param>
/// <param name="DailyAt">The local time, as HH:mm, at which the auction for the next day starts by itself.</param>
/// <param name="PowerLimit">The most kW that any one member may buy or sell. By default there is no limit.</param>
/// <param name="Settlement">How awards and readings become money. Choose firm: the default, tariff, shares no error.</param>
/// <param name="Price">Under posted, what a shared kWh costs in place of the clearing price, listed like prices.</param>
/// <param name="Vat">The rate of VAT that all prices include, such as 0.2. Statements show its amount.</param>
/// <param name="Language">The language of statements, unless a request names another.</param>
/// <param name="Issuer">What statements show of the community below its name, such as its address and bank account.</param>
public sealed record MarketSettings(
    string Name,
    string TimeZone,
    Tariff Grid,
    int SlotMinutes = 15,
    string Currency = "EUR",
    double[]? LocalFee = null,
    ProductKind[]? OtherKinds = null,
    string? Rule = null,
    int Rounds = 40,
    double? Tolerance = null,
    long? Seed = null,
    double RegistrationSeconds = 300,
    double RoundSeconds = 60,
    string? DailyAt = null,
    double? PowerLimit = null,
    SettlementRule Settlement = SettlementRule.Tariff,
    double[]? Price = null,
    double Vat = 0,
    Language Language = Language.En,
    string? Issuer = null);

/// <summary>A kind of product that is traded in every slot, and the grid's prices for it.</summary>
public sealed record ProductKind(string Kind, Tariff Grid);

/// <summary>A market, and when its next auction starts by itself.</summary>
public sealed record MarketInfo(Guid Id, MarketSettings Settings, DateTimeOffset? NextStart);

/// <summary>What the operator says of a member.</summary>
/// <param name="Name">Unique in its market.</param>
/// <param name="Tariff">Its supplier's prices, if they are not the grid's.</param>
/// <param name="Meters">Its metering point ids, by which files give it their readings. Left out, they stay as they are.</param>
/// <param name="From">The first day of its membership.</param>
/// <param name="Until">The last day of its membership.</param>
/// <param name="MeterOnly">Whether the exchange bids for it and does not wait for it. By default, if it has meters.</param>
/// <param name="Address">What its statements show below its name.</param>
/// <param name="Bus">The index or name of its bus, if the market has a feeder. Left out, it stays as it is.</param>
public sealed record MemberSettings(
    string Name,
    Tariff? Tariff = null,
    string[]? Meters = null,
    DateOnly? From = null,
    DateOnly? Until = null,
    bool? MeterOnly = null,
    string? Address = null,
    string? Bus = null)
{
    /// <summary>The member that has these settings.</summary>
    public MemberInfo For(Guid id) =>
        new(id, Name, Tariff, [.. (Meters ?? []).Select(meter => meter.Trim())], From, Until, MeterOnly, Address, Bus?.Trim());
}

/// <summary>A member of a market: its id, and its settings.</summary>
public sealed record MemberInfo(
    Guid Id,
    string Name,
    Tariff? Tariff,
    string[]? Meters = null,
    DateOnly? From = null,
    DateOnly? Until = null,
    bool? MeterOnly = null,
    string? Address = null,
    string? Bus = null)
{
    /// <summary>Whether the day lies within its membership.</summary>
    public bool BelongsOn(DateOnly day) => day >= (From ?? DateOnly.MinValue) && day <= (Until ?? DateOnly.MaxValue);
}

/// <summary>How far a member that has left is made anonymous.</summary>
/// <param name="Statements">Whether its issued statements lose name and address too. The law may require you to keep those.</param>
public sealed record Anonymisation(bool Statements = false);

/// <summary>A new member and its token, which is shown only this once.</summary>
public sealed record Enrolment(Guid Id, string Name, string Token);

/// <summary>Whom a token is for: a member, the operator of one market, or with neither the operator of all.</summary>
public sealed record TokenRequest(Guid? Market = null, Guid? Member = null, bool ReadOnly = false);

/// <summary>A token. Its text is shown only when it is made. A read-only one reads its member's prices, and no more.</summary>
public sealed record TokenInfo(
    Guid Id, Guid? Market, Guid? Member, DateTimeOffset CreatedAt, string? Token = null, bool ReadOnly = false);

/// <summary>Who holds the token of a request. An operator has no member, and the operator of all markets no market.</summary>
public sealed record Identity(
    Guid TokenId, Guid? Market, string? MarketName, Guid? Member, string? Name, string? Currency = null, string? TimeZone = null);
