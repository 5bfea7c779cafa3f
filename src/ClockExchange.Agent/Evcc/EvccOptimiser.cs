using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;

namespace ClockExchange.Agent.Evcc;

/// <summary>Bids for a household with the schedules that evcc's optimiser finds at each round's prices.</summary>
/// <param name="home">The household.</param>
/// <param name="client">Reaches the optimiser.</param>
/// <param name="conclude">Takes the award, and how the devices run with it.</param>
/// <param name="note">Takes warnings.</param>
internal sealed class EvccOptimiser(EvccHome home, EvccClient client, Action<Statement, PlannedDay> conclude, Action<string> note)
    : IOptimiser
{
    /// <summary>The round that stands for the plan alone in an award's shares.</summary>
    private const int AloneRound = 0;

    private readonly Dictionary<int, EvccPlan> plans = [];
    private readonly ProductIndex index = ProductIndex.Of(home.Household.Terms.Products);
    private bool refusesNegativePrices;

    private HouseholdTerms Terms => home.Household.Terms;

    public async Task<Registration> Register(DateTimeOffset deadline)
    {
        if (home.FixedDevices.ToList() is [_, ..] names)
        {
            note($"warning: evcc's optimiser plans only batteries, so these run as without the market: {string.Join(", ", names)}.");
        }

        var alone = await Plan(AloneRound, home.Tariff, deadline);
        var limits = home.Household.Limits;
        return new([.. limits.Least], [.. limits.Most], home.Household.IsConvex, Package(slot => alone.Meter[slot]), StatesMeter: true);
    }

    public async Task<Answer> Reply(Query query)
    {
        var trial = query.TrialPrices!;
        var plan = await Plan(query.Round, AtMeter(trial, query.NetworkPrices), query.Deadline.GetValueOrDefault());
        var package = Package(slot => IsLocalBetter(slot, plan.Meter[slot], trial) ? plan.Meter[slot] : 0);
        return new(package, Meter: query.NetworkPrices is null ? null : Package(slot => plan.Meter[slot])[index.EnergyRange]);
    }

    public async Task Conclude(Statement statement, AwardInfo award)
    {
        // After a restart, the plans behind the answers have to be asked for again.
        var alone = await Plan(AloneRound, home.Tariff, Deadlines.ForAward);
        var shares = new List<(EvccPlan, double)>();
        foreach (var share in award.Shares)
        {
            var asked = Array.Find(statement.Rounds, round => round.Round == share.Round);
            var plan = asked is null ? alone : await Plan(share.Round, AtMeter(asked.TrialPrices, asked.NetworkPrices), Deadlines.ForAward);
            shares.Add((plan, share.Weight));
        }

        var schedule = home.Schedule(shares is [] ? alone : EvccPlan.Mix(shares), award.Package[index.EnergyRange]);
        conclude(statement, new(schedule, home.SupplierCost(alone.Meter, new double[index.Slots])));
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private async Task<EvccPlan> Plan(int round, MeterPrices prices, DateTimeOffset deadline)
    {
        if (plans.TryGetValue(round, out var known))
        {
            return known;
        }

        // The optimiser stops within a cent of the best. Answering with a plan that an earlier one beats would be inconsistent.
        var found = home.Read(await Solve(prices, deadline));
        return plans[round] = plans.Values.Prepend(found).MinBy(plan => prices.Cost(plan.Meter))!;
    }

    /// <summary>Its API allows no price below 0, but the optimiser plans well with one where that is not checked.</summary>
    private async Task<EvccReply> Solve(MeterPrices prices, DateTimeOffset deadline)
    {
        try
        {
            return await client.Solve(home.Request(refusesNegativePrices ? prices.WithoutNegative() : prices), deadline);
        }
        catch (OptimiserException error) when (EvccClient.WasRefused(error) && prices.HasNegative && !refusesNegativePrices)
        {
            refusesNegativePrices = true;
            note("warning: evcc's optimiser refuses prices below 0, so it gets 0 in their place.");
            return await Solve(prices, deadline);
        }
    }

    /// <summary>Each kWh goes to the market or to the supplier, whichever is better. A network's price is paid on both.</summary>
    private MeterPrices AtMeter(double[] trial, double[]? network) => new(
        [.. home.Tariff.Buying.Select((import, slot) => Math.Min(import, LocalBuying(slot, trial)) + (network?[slot] ?? 0))],
        [.. home.Tariff.Selling.Select((export, slot) => Math.Max(export, trial[index.Energy(slot)]) + (network?[slot] ?? 0))]);

    private double LocalBuying(int slot, double[] trial) => trial[index.Energy(slot)] + Terms.Products[index.Energy(slot)].LocalFee;

    private bool IsLocalBetter(int slot, double flow, double[] trial) => flow > 0
        ? trial[index.Energy(slot)] <= home.Tariff.Buying[slot] - Terms.Products[index.Energy(slot)].LocalFee
        : trial[index.Energy(slot)] >= home.Tariff.Selling[slot];

    /// <summary>The optimiser rounds, and so may pass a limit by a little.</summary>
    private double[] Package(Func<int, double> energy)
    {
        var limits = home.Household.Limits;
        var package = new double[index.Count];
        for (var slot = 0; slot < index.Slots; slot++)
        {
            var position = index.Energy(slot);
            package[position] = Math.Clamp(energy(slot), limits.Least[position], limits.Most[position]);
        }

        return package;
    }
}
