namespace ClockExchange.Server.Record;

/// <summary>Something that a member sent, and where it is on record.</summary>
public sealed record Accepted<T>(T Content, Receipt Receipt);

/// <summary>What an auction's record holds about one member.</summary>
/// <param name="member">The member, as it was enrolled at the start.</param>
/// <param name="tariff">Its supplier's prices, one a slot.</param>
public sealed class Seat(Participant member, Tariff tariff)
{
    public Guid Id => member.Id;

    public string Name => member.Name;

    public Tariff Tariff => tariff;

    /// <summary>Set if the auction does not wait for it.</summary>
    public MeterOnlyMember? MeterOnly { get; set; }

    public Accepted<Registration>? Registration { get; private set; }

    /// <summary>The member as the auction knows it, once it has registered.</summary>
    public Member? Bidder { get; private set; }

    /// <summary>Whether it is on a network, and answers with its meter's flow.</summary>
    public bool StatesMeter { get; private set; }

    /// <summary>Its position among those who registered, once bidding has begun; else -1.</summary>
    public int Position { get; set; } = -1;

    /// <summary>Its answers, by round.</summary>
    public Dictionary<int, Accepted<Answer>> Answers { get; } = [];

    /// <summary>Each state that its readings have had under tariff.</summary>
    public List<(Metered Entry, MemberMeter Reading, bool Late)> Readings { get; } = [];

    public void Register(Accepted<Registration> registration, Ledger ledger)
    {
        Registration = registration;
        StatesMeter = registration.Content.StatesMeter && ledger.Opened.Network is not null;
        Bidder = AsBidder(registration.Content, ledger);
    }

    /// <summary>What its supplier pays and charges for a product. For kinds other than energy, that is the grid.</summary>
    public PriceBand SupplierPrices(Product product) =>
        product.Kind == ProductIndex.EnergyKind ? new(tariff.Export[product.Slot], tariff.Import[product.Slot]) : product.Band;

    /// <summary>Its plan alone is priced at the tariff that the operator set.</summary>
    private Member AsBidder(Registration registration, Ledger ledger) =>
        new(Name, ledger.LimitsOf(registration))
        {
            AcceptsMixes = registration.AcceptsMixes,
            CaresOnlyForCost = registration.CaresOnlyForCost,
            AnswersSteps = registration.AnswersSteps,
            Alone = registration.PlanAlone is { } plan
                ? new(plan, [.. ledger.Products.Select(SupplierPrices)]) { Gap = registration.PlanAloneGap }
                : null,
        };
}
