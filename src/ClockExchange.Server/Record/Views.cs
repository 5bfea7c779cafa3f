using ClockExchange.Billing;

namespace ClockExchange.Server.Record;

/// <summary>
/// What the operator and each member are shown of an auction. A member's views hold nothing of any other member.
/// </summary>
internal static class Views
{
    public static AuctionProgress Progress(Ledger ledger) => new(
        ledger.Head.Entry,
        ledger.Standing.Status,
        ledger.Standing.Reason,
        ledger.Standing.Deadline,
        ledger.Opened.Delivery,
        [.. ledger.Rounds.Select(round => Progress(ledger, round, ledger.Closings.ElementAtOrDefault(round.Round - 1)))],
        [.. ledger.Seats.Select(seat => Attendance(ledger, seat))],
        Rule(ledger));

    public static Settled Settlement(Ledger ledger) =>
        ledger.Settled ?? throw new RefusalException(Refusal.NotSettled, ledger.Standing.Status == Phase.Cancelled
            ? $"The auction was cancelled, so it has no awards{(ledger.Opened.Sharing is null ? " and no bills" : "")}."
            : "The auction has not been settled yet.");

    public static Terms Terms(Ledger ledger, Seat seat) => new(
        seat.Name,
        ledger.Opened.Delivery,
        seat.Tariff,
        ledger.Opened.Procedure.Rounds,
        ledger.Opened.Procedure.PowerLimit,
        Rule(ledger),
        OnNetwork: ledger.Opened.Network is not null);

    public static Query Query(Ledger ledger, Seat seat)
    {
        var question = IsAsked(ledger, seat) ? Question.Of(ledger, seat, ledger.Rounds[^1]) : null;
        return new(
            ledger.Standing.Status,
            ledger.Rounds.Count,
            ledger.Standing.Deadline,
            question?.Prices,
            seat.Bidder is not null,
            HasAnswered(ledger, seat),
            ledger.Standing.Reason,
            question?.Steps,
            question?.NetworkPrices);
    }

    public static long Version(Ledger ledger, Seat seat) =>
        1 + ledger.Milestones + seat.Answers.Count + (seat.Bidder is null ? 0 : 1);

    public static Statement Statement(Ledger ledger, Seat seat) => new(
        Version(ledger, seat),
        Query(ledger, seat),
        seat.Registration?.Content,
        seat.Position < 0 ? [] : [.. ledger.Rounds.Select(round => Answered(ledger, seat, round))],
        ledger.Settled?.Result.Prices,
        Award(ledger, seat));

    public static AwardInfo? Award(Ledger ledger, Seat seat) =>
        seat.Position < 0 ? null : ledger.Settled?.Result.Members[seat.Position];

    private static SettlementRule Rule(Ledger ledger) => ledger.Opened.Sharing?.Settlement ?? SettlementRule.Tariff;

    private static Attendance Attendance(Ledger ledger, Seat seat) =>
        new(seat.Id, seat.Name, seat.Bidder is not null, HasAnswered(ledger, seat), seat.MeterOnly is not null);

    private static bool IsAsked(Ledger ledger, Seat seat) => ledger.Standing.Status == Phase.Bidding && seat.Position >= 0;

    private static bool HasAnswered(Ledger ledger, Seat seat) => seat.Answers.ContainsKey(ledger.Rounds.Count);

    private static RoundProgress Progress(Ledger ledger, Announced round, Closed? closed) => new(
        round.Round,
        round.Prices,
        ledger.Bidders.Count(seat => seat.Answers.ContainsKey(round.Round)),
        closed?.ExcessDemand,
        closed?.ImbalanceIndex);

    private static AnsweredRound Answered(Ledger ledger, Seat seat, Announced round)
    {
        var question = Question.Of(ledger, seat, round);
        var answer = seat.Answers.GetValueOrDefault(round.Round)?.Content;
        double? cost = answer is null ? null : question.Cost(answer);
        return new(round.Round, question.Prices, answer?.Package, cost, question.Steps, question.NetworkPrices, answer?.Meter);
    }
}
