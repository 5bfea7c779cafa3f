using ClockExchange.Server.Access;
using ClockExchange.Server.Api;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ClockExchange.Server.Statements;

/// <summary>Monthly statements as JSON, PDF and CSV. A member reaches only its own, also after it has left.</summary>
internal sealed class StatementRoutes(MarketStore markets, StatementIssuer issuer, StatementStore store) : IRoutes
{
    private const string PdfType = "application/pdf";
    private const string CsvType = "text/csv";

    public void Map(RouteGroupBuilder api)
    {
        var all = api.MapGroup("/markets/{market:guid}/statements");
        all.MapGet("", issuer.Months).For(Audience.Operator, "listMonths", "List the months, and which have been issued.");
        all.MapGet("/{month}", (Guid market, string month) => issuer.Read(market, DayRange.ParseMonth(month)))
            .For(Audience.Operator, "getStatements", "Read a month's statements, or their preview.");
        all.MapPost("/{month}", (Guid market, string month) => issuer.Issue(market, DayRange.ParseMonth(month)))
            .For(Audience.Operator, "issueStatements", "Issue a month's statements. After this they never change.");
        all.MapGet("/{month}/csv", Csv).For(Audience.Operator, "exportStatements", "Export a month's statements as a table.")
            .Produces<string>(contentType: CsvType);
        all.MapGet("/{month}/pdf", Pdf).For(Audience.Operator, "printStatements", "Get all statements, or one member's, as PDF.")
            .Produces<Stream>(contentType: PdfType);

        var own = api.MapGroup("/me/statements");
        own.MapGet("", (Delegate)ListOwn).For(Audience.Member, "listOwnStatements", "Read your issued statements.");
        own.MapGet("/{month}", ReadOwn).For(Audience.Member, "getOwnStatement", "Read your statement, or its preview.");
        own.MapGet("/{month}/pdf", (string month, string? language, HttpContext context) =>
                Pdf(context.Market(), month, context.Member(), language))
            .For(Audience.Member, "printOwnStatement", "Get your statement as PDF.").Produces<Stream>(contentType: PdfType);
    }

    private static MonthlyStatement[] RequireAny(MonthStatements month) => month.Members is [_, ..] some
        ? some
        : throw new RefusalException(Refusal.NotFound, $"There is no such statement for {month.Month}.");

    private async Task<MonthlyStatement[]> ListOwn(HttpContext context) =>
        [.. Enumerable.Reverse(await store.All(context.Market(), context.Member()))];

    private async Task<MonthlyStatement> ReadOwn(string month, HttpContext context) =>
        RequireAny(await issuer.Read(context.Market(), DayRange.ParseMonth(month), context.Member()))[0];

    private async Task<FileContentHttpResult> Csv(Guid market, string month, string? language)
    {
        var words = await Words(market, language);
        var statements = await issuer.Read(market, DayRange.ParseMonth(month));
        var name = $"statements-{statements.Month}{(statements.IssuedAt is null ? "-preview" : "")}.csv";
        return TypedResults.File(StatementCsv.Write(statements, words), $"{CsvType}; charset=utf-8", name);
    }

    private async Task<FileContentHttpResult> Pdf(Guid market, string month, Guid? member, string? language)
    {
        var words = await Words(market, language);
        var statements = RequireAny(await issuer.Read(market, DayRange.ParseMonth(month), member));
        Require.That(
            statements.Length <= ServerLimits.PrintedStatements,
            $"One PDF holds at most {ServerLimits.PrintedStatements} statements. Ask for each with ?member=.");
        var number = statements is [{ Number: { } only }] ? Invariant($"-{only}") : "";
        return TypedResults.File(StatementPdf.Write(statements, words), PdfType, $"statement-{statements[0].Month}{number}.pdf");
    }

    private async Task<Wording> Words(Guid market, string? language) =>
        new(Require.Choice<Language>("language", language) ?? (await markets.Get(market)).Settings.Language);
}
