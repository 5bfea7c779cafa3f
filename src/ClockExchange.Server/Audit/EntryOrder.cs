using ClockExchange.Server.Record;

namespace ClockExchange.Server.Audit;

/// <summary>Checks that each entry is one that the exchange may write after those before it.</summary>
internal static class EntryOrder
{
    /// <exception cref="RefusalException">It is not.</exception>
    public static void Check(Ledger ledger, Entry entry)
    {
        var open = ledger.Standing.Deadline is not null;
        var between = open && ledger.Closings.Count == ledger.Rounds.Count;
        var shares = ledger.Opened.Sharing is not null;
        Require.That(entry switch
        {
            Registered { ByExchange: true } group
                when group.Registrations.Any(each => ledger.SeatOf(each.Member).MeterOnly is null) => false,
            Registered group =>
                IsNew(group.Registrations, each => each.Member, each => Admission.Check(ledger, each.Member, each.Registration)),
            Answered group => IsNew(
                group.Answers,
                each => each.Member,
                each => Admission.Check(ledger, each.Member, group.Round, each.ToAnswer())),
            Announced round => between && round.Round == ledger.Rounds.Count + 1 && round.Round <= ledger.Opened.Procedure.Rounds,
            Closed closed => open && !between && closed.Round == ledger.Rounds.Count,
            Settled => between && ledger.Rounds.Count > 0,
            Extended or Cancelled => open,
            Metered => !shares && ledger.Settled is not null,
            Shared => shares && !open,
            Confirmed => shares && ledger.Settled is not null,
            Billed => ledger.Billed is null && (shares ? !open : ledger.Settled is not null),
            _ => false,
        }, "it is repeated or out of turn");
        if (entry is Announced announced)
        {
            CheckPrices(ledger, announced);
        }
        else if (entry is Closed closing)
        {
            CheckClosing(ledger, closing);
        }
    }

    public static IEnumerable<string> CheckEnd(Ledger ledger) =>
        ledger.Standing.Status == Phase.Bidding && ledger.Closings.Count == ledger.Rounds.Count
            ? [$"nothing follows the closing of round {ledger.Rounds.Count}"]
            : [];

    private static bool IsNew<T>(T[] group, Func<T, Guid> member, Func<T, Receipt?> admit) =>
        group.DistinctBy(member).Count() == group.Length && group.All(each => admit(each) is null);

    private static void CheckPrices(Ledger ledger, Announced round)
    {
        Require.That(
            round.Probes is null || round.Probes.Length == ledger.Seats.Count(seat => seat.Bidder is not null),
            "its probe prices are not one list for each member");
        var bidders = ledger.Seats.Select(seat => seat.Bidder).OfType<Member>().ToList();
        Require.That(
            round.Steps is null || (round.Steps.Length == bidders.Count
                && round.Steps.Zip(bidders).All(asked => asked.First is null || asked.Second.AnswersSteps)),
            "its steps are not for members that answer steps");
        var steps = (round.Steps ?? []).OfType<PriceSteps>().Select(each => each.ToQuote())
            .SelectMany(quote => (double[][])[[.. quote.Below], [.. quote.Above]]);
        Require.That(
            (round.Probes ?? []).Concat(steps).Append(round.Prices).Append(round.HedgeProbe ?? round.Prices)
                .All(prices => prices.Length == ledger.Products.Length
                    && prices.Index().All(price => ledger.Products[price.Index].PriceRange.Clamp(price.Item) == price.Item)),
            "its prices are not within the grid's");
        Require.That(
            round.NetworkPrices is { } placed
                ? ledger.Opened.Network is not null && placed.Members.Length == bidders.Count
                    && placed.Members.All(prices => prices.Length == ledger.Opened.Delivery.Slots)
                : ledger.Opened.Network is null,
            "its network prices are not one list for each member on a network");
    }

    private static void CheckClosing(Ledger ledger, Closed closed)
    {
        var sum = ledger.HedgeAnswer(ledger.Rounds[^1]) ?? new double[ledger.Products.Length];
        foreach (var seat in ledger.Bidders.Where(seat => seat.Answers.ContainsKey(closed.Round)))
        {
            Vectors.AddScaled(sum, 1, seat.Answers[closed.Round].Content.Package);
        }

        Require.That(AwardChecks.Agree(sum, closed.ExcessDemand), "its imbalance is not the sum of the answers");
    }
}
