using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Studies;

/// <summary>What an award is worth to a member.</summary>
/// <param name="Award">What it gets and pays.</param>
/// <param name="Value">The worth of its package. For a household it is minus all that it bears today besides the payment.</param>
/// <param name="Home">How its day runs, if it is a household.</param>
public sealed record MemberResult(Award Award, double Value, HomeResult? Home = null)
{
    public double Utility => Value - Award.Payment;

    /// <summary>Its utility without the market.</summary>
    public double UtilityAlone => Home is null ? 0 : -(Home.CostAlone + Home.Alone.Discomfort);

    // A household's plans come from solvers, which round.
    public bool IsWorseOff => Utility < UtilityAlone - ((Home is null ? 1e-9 : 1e-6) * (1 + Math.Abs(Value)));

    public static MemberResult Of(Household household, Award award)
    {
        var plan = household.Schedule(award.Package.AsSpan());

        // The household counts the local fee on all that it buys, but the share from the grid is charged in the payment.
        var value = household.Value(plan, award.Package.AsSpan()) + award.ImportCharge + plan.CostAhead;
        return new(award, value, new(plan, household.PlanAlone(), award.Payment + award.LocalFee + plan.SupplierCost));
    }
}

/// <summary>A household's day with the market and without.</summary>
/// <param name="Plan">How it runs its award.</param>
/// <param name="Alone">Its best plan without the market.</param>
/// <param name="Cost">All that it pays: to the operator, the network and its own supplier.</param>
public sealed record HomeResult(HouseholdPlan Plan, HouseholdPlan Alone, double Cost)
{
    /// <inheritdoc cref="HouseholdPlan.CostBeside"/>
    public double CostAlone => Alone.CostBeside(Plan);
}
