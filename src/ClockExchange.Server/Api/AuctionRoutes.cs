using ClockExchange.Server.Access;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Retention;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace ClockExchange.Server.Api;

/// <summary>Starting, watching and billing auctions.</summary>
internal sealed class AuctionRoutes(
    MarketStore markets,
    AuctionStore auctions,
    AuctionStarter starter,
    OpenAuctions open,
    IAuctionOwners owners,
    AuctionBooks books,
    ArchiveFolder archive,
    LongPoll poll) : IRoutes
{
    private const int Listed = 100;

    public void Map(RouteGroupBuilder api)
    {
        var all = api.MapGroup("/markets/{market:guid}/auctions");
        all.MapGet("", List).For(Audience.Anyone, "listAuctions", $"List the latest {Listed} auctions, or those of one day.");
        all.MapPost("", Start).For(Audience.Operator, "startAuction", "Start an auction.");
        all.MapGet("/open", AwaitOpen)
            .For(Audience.Anyone, "getOpenAuction", "Wait for an open auction, other than the one named by 'after'.");

        var one = api.MapGroup("/auctions/{auction:guid}");
        one.MapGet("", Progress).For(Audience.Operator, "getProgress", "Watch prices, imbalance and who has answered.");
        one.MapPost("/cancel", Cancel).For(Audience.Operator, "cancelAuction", "Call an open auction off.");
        one.MapGet("/result", books.Result).For(Audience.Operator, "getResult", "Read the prices and all awards.");
        one.MapGet("/record", Export).For(Audience.Operator, "exportRecord", "Export the record, for clockx audit.")
            .Produces<string>(contentType: RecordFile.ContentType);
        one.MapGet("/bills", books.Bills).For(Audience.Operator, "listBills", "Read all bills.");
        one.MapPost("/bills", IssueBills)
            .For(Audience.Operator, "issueBills", "Issue the bills. After this a new reading gives a correction.");
        one.MapPost("/confirmation", Confirm)
            .For(Audience.Operator, "confirmAwards", "Confirm that flexibility and other unmetered kinds were delivered.");
        one.MapPost("/readings", TakeReadings).For(Audience.Operator, "addReadings", "Hand in meter readings.")
            .WithMetadata(new RequestSizeLimitAttribute(ServerLimits.ReadingsBytes));
    }

    private async Task<AuctionInfo[]> List(Guid market, string? day) =>
        await auctions.List((await markets.Get(market)).Id, day is null ? null : Require.Day(day), Listed);

    private async Task<Created<AuctionInfo>> Start(Guid market, AuctionRequest? request)
    {
        var auction = await starter.Start(await markets.Get(market), request?.Day);
        return TypedResults.Created($"/api/v1/auctions/{auction.Id}", auction);
    }

    private async Task<Results<Ok<AuctionInfo>, NoContent>> AwaitOpen(
        Guid market, Guid? after, double? wait, HttpContext context) =>
        await poll.Run(wait, (time, end) => open.Await(market, after, time, end), context) is { } auction
            ? TypedResults.Ok(auction)
            : TypedResults.NoContent();

    private async Task<AuctionProgress> Progress(Guid auction, long? after, double? wait, HttpContext context)
    {
        var progress = await poll.Run(wait, (time, end) => owners.Of(auction).Progress(after ?? 0, time, end), context);
        return progress.Deadline is null ? await books.Masked(auction, progress) : progress;
    }

    private async Task<NoContent> Cancel(Guid auction)
    {
        await owners.Of(auction).Cancel();
        return TypedResults.NoContent();
    }

    private async Task<PushStreamHttpResult> Export(Guid auction, CancellationToken aborted)
    {
        await BookReadings(auction);
        var row = Require.Found(await auctions.FindRow(auction), "auction");
        var archived = row.Keeping == Keeping.Archived ? archive.Open(row) ?? throw ArchiveFolder.Refusal(row) : null;
        return TypedResults.Stream(Write, RecordFile.ContentType, $"auction-{auction}.jsonl");

        async Task Write(Stream body)
        {
            await using var file = archived;
            await (file?.CopyToAsync(body, aborted)
                ?? RecordFile.Write(body, new(row.Entries, row.Hash), auctions.Read(auction, row.Entries, aborted), aborted));
        }
    }

    /// <summary>A record that has no bills, or is damaged, is exported as it is.</summary>
    private async Task BookReadings(Guid auction)
    {
        try
        {
            if (await auctions.Find(auction) is { Status: Phase.Settled or Phase.Cancelled, IsArchived: false })
            {
                await owners.Of(auction).UpdateBills();
            }
        }
        catch (RefusalException refusal) when (!refusal.IsPassing)
        {
            // The routes for its bills give the cause.
        }
    }

    private async Task<MemberBill[]> Confirm(Guid auction, Confirmation? confirmation)
    {
        await owners.Of(auction).ConfirmAwards(confirmation ?? new());
        return await books.Bills(auction);
    }

    private async Task<MemberBill[]> IssueBills(Guid auction)
    {
        await owners.Of(auction).IssueBills();
        return await books.Bills(auction);
    }

    private async Task<NoContent> TakeReadings(Guid auction, MeterReadings readings)
    {
        await owners.Of(auction).TakeReadings(readings.Readings);
        return TypedResults.NoContent();
    }
}
