using ClockExchange.Server.Access;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Running;

namespace ClockExchange.Server.Api;

/// <summary>A member's part in an auction. No route names a member: it is always the holder of the token.</summary>
internal sealed class BiddingRoutes(IAuctionOwners owners, AuctionBooks books, LongPoll poll) : IRoutes
{
    public void Map(RouteGroupBuilder api)
    {
        var one = api.MapGroup("/auctions/{auction:guid}");
        one.MapGet("/terms", Terms).For(Audience.Member, "getTerms", "Read the products and your tariff.");
        one.MapPut("/registration", Register).For(Audience.Member, "register", "Register your limits and your plan alone.");
        one.MapGet("/query", Query)
            .For(Audience.Member, "getQuery", "Wait for a later round than 'after', and read your trial prices.");
        one.MapPut("/rounds/{round:int}/answer", Answer)
            .For(Audience.Member, "answer", "Answer a round with the package that you want.");
        one.MapGet("/statement", Statement).For(Audience.Member, "getStatement", "Read your answers and your award.");
        one.MapGet("/bill", Bill).For(Audience.Member, "getBill", "Read your bill.");
    }

    private Task<Terms> Terms(Guid auction, HttpContext context) => owners.Of(auction).Terms(context.Member());

    private Task<Receipt> Register(Guid auction, Registration registration, HttpContext context) =>
        owners.Of(auction).Register(context.Member(), registration);

    private Task<Query> Query(Guid auction, long? after, double? wait, HttpContext context) =>
        poll.Run(wait, (time, end) => owners.Query(auction, context.Member(), after ?? 0, time, end), context);

    private Task<Receipt> Answer(Guid auction, int round, Answer answer, HttpContext context) =>
        owners.Answer(auction, context.Member(), round, answer);

    private Task<Statement> Statement(Guid auction, long? after, double? wait, HttpContext context) =>
        poll.Run(wait, (time, end) => owners.Of(auction).Statement(context.Member(), after ?? 0, time, end), context);

    private Task<MemberBill> Bill(Guid auction, HttpContext context) => books.Bill(auction, context.Member());
}
