using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Studies.Backtests;

/// <summary>How a member bids, and what it then plans. This one is honest; the study of false bids derives others.</summary>
internal class BiddingStrategy
{
    public static BiddingStrategy Honest { get; } = new();

    /// <summary>What it sends to the auction, or null if it stays away.</summary>
    public virtual IBidder? Bid(Prosumer member, Household home) => home.Terms.LacksForecast ? null : member;

    /// <summary>How it means to run its devices, or null if as with no community.</summary>
    /// <param name="home">Its household, as it expects the day.</param>
    /// <param name="award">Its award, if it bid.</param>
    /// <param name="outcome">The auction's outcome, if there was one.</param>
    public virtual HouseholdPlan? Plan(Household home, Award? award, Outcome? outcome) =>
        award is null ? null : home.Schedule(award);
}
