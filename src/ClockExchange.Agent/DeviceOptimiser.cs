using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Agent;

/// <summary>Bids for a household, or for any other member that a scenario can describe.</summary>
/// <param name="device">Built on the auction's products.</param>
/// <param name="conclude">Takes the award, and for a household how its devices run with it.</param>
public sealed class DeviceOptimiser(IDevice device, Func<Statement, HouseholdPlan?, Task> conclude) : IOptimiser
{
    /// <summary>The exchange knows a member by its token, so the name is never sent.</summary>
    private readonly IBidder bidder = NetworkAuctions.WithMeter(new Prosumer(name: "", device));

    /// <summary>What it waits for before each answer.</summary>
    public Func<Task> Pause { get; init; } = () => Task.CompletedTask;

    /// <summary>A household with the products, the tariff and the power limit that the exchange has announced.</summary>
    public static Household OnTerms(HouseholdTerms home, Terms terms)
    {
        var tariff = terms.Tariff.Export.Zip(terms.Tariff.Import, (export, import) => new SupplierPrices(export, import));
        var announced = home.At([.. tariff]).LimitedTo(terms.PowerLimit ?? double.PositiveInfinity);
        return new(announced with { Products = terms.Delivery.ToProducts(), OnNetwork = terms.OnNetwork });
    }

    public Task<Registration> Register(DateTimeOffset deadline) => Task.FromResult(bidder.ToRegistration());

    public async Task<Answer> Reply(Query query)
    {
        await Pause();
        return bidder.AnswerTo(query);
    }

    public Task Conclude(Statement statement, AwardInfo award) =>
        conclude(statement, device is Household home ? home.Schedule(award.Package, award.Network?.Meter) : null);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
