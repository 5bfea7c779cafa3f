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
        Rule(ledger));

    public static Query Query(Ledger ledger, Seat seat) => new(
        ledger.Standing.Status,
        ledger.Rounds.Count,
        ledger.Standing.Deadline,
        IsAsked(ledger, seat) ? PricesFor(seat, ledger.Rounds[^1]) : null,
        seat.Bidder is not null,
        HasAnswered(ledger, seat),
        ledger.Standing.Reason,
        IsAsked(ledger, seat) ? ledger.Rounds[^1].Steps?[seat.Position] : null);

    public static long Version(Ledger ledger, Seat seat) =>
        1 + ledger.Milestones + seat.Answers.Count + (seat.Bidder is null ? 0 : 1);

    public static Statement Statement(Ledger ledger, Seat seat) => new(
        Version(ledger, seat),
        Query(ledger, seat),
        seat.Registration?.Content,
        seat.Position < 0 ? [] : [.. ledger.Rounds.Select(round => Answered(seat, round))],
        ledger.Settled?.Result.Prices,
        Award(ledger, seat));

    public static AwardInfo? Award(Ledger ledger, Seat seat) =>
        seat.Position < 0 ? null : ledger.Settled?.Result.Members[seat.Position];

    public static double[] PricesFor(Seat seat, Announced round) => round.Probes?[seat.Position] ?? round.Prices;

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

    private static AnsweredRound Answered(Seat seat, Announced round)
    {
        var prices = PricesFor(seat, round);
        var steps = round.Steps?[seat.Position];
        var package = seat.Answers.GetValueOrDefault(round.Round)?.Content.Package;
        var quote = steps?.ToQuote() ?? new([.. prices]);
        return new(round.Round, prices, package, package is null ? null : quote.Cost(package), steps);
    }
}
