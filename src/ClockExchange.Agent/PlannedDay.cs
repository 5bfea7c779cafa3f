using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Agent;

/// <summary>How a household runs with its award, and what it would pay at its best without the market.</summary>
internal sealed record PlannedDay(HouseholdPlan Plan, double CostAlone);
