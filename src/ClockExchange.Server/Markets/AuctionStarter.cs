using System.Security.Cryptography;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Feeds;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Networks;
using ClockExchange.Server.Record;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Markets;

/// <summary>Opens an auction, with a copy of the market's members and tariffs as they stand.</summary>
internal sealed class AuctionStarter(
    MarketStore markets,
    MeteredDays days,
    SharingPlanner planner,
    FeedWatch feeds,
    NetworkPlanner networks,
    AuctionStore auctions,
    OpenAuctions open,
    RuleBook rules,
    TimeProvider time,
    ILogger<AuctionStarter> log)
{
    public async Task<AuctionInfo> Start(MarketInfo market, DateOnly? date)
    {
        var settings = market.Settings;
        var day = date ?? Schedule.Today(settings, time.GetUtcNow()).AddDays(1);
        var slots = new MarketDay(settings, day);

        // Before the prices are read, so that ones which come in between cannot hide that they were not used.
        var lacksPrices = await feeds.LacksPrices(market, day);
        var dated = await markets.Tariffs(market.Id, day);
        var roster = await days.Roster(market.Id) with { Market = market };
        var enrolled = Array.FindAll(roster.Members, member => member.BelongsOn(day));
        var delivery = slots.Delivery(dated.GetValueOrDefault(market.Id) ?? settings.Grid);
        Require.That(enrolled.Length > 0, Invariant($"The market has no members on {day:O}."));
        Require.That(
            (long)enrolled.Length * delivery.Products.Length * settings.Rounds <= ServerLimits.Volumes,
            $"Members times products times rounds is past the limit of {ServerLimits.Volumes}.");
        var seated = Array.ConvertAll(enrolled, member => slots.Seat(member, dated));
        await RequireUnbilled(market.Id, day);
        var sharing = await planner.Plan(roster, enrolled, slots, delivery);
        var network = await networks.Plan(market, enrolled, seated, slots, delivery);

        var now = time.GetUtcNow();
        var deadline = now.AddSeconds(settings.RegistrationSeconds);
        var format = Opened.FormatFor(sharing, network);
        var auction = await auctions.Create(
            new(now, format, Guid.CreateVersion7(), market.Id, deadline, ProcedureOf(settings), delivery, seated, sharing, network),
            lacksPrices);
        log.AuctionOpened(auction.Id, market.Id, Invariant($"{day:O}"), seated.Length);
        if (lacksPrices)
        {
            log.PricesStale(auction.Id, market.Id);
        }

        open.Announce(auction);
        return auction;
    }

    /// <summary>Starts the auction for tomorrow, unless today's start is still to come or that day has had one.</summary>
    public async Task StartScheduled(MarketInfo market)
    {
        var now = time.GetUtcNow();
        var (today, next) = (Schedule.Today(market.Settings, now), Schedule.NextStart(market.Settings, now));
        if (next is { } start && Schedule.Today(market.Settings, start) == today)
        {
            log.StartSkipped(market.Id, "Its delivery day has begun.");
        }
        else if (await auctions.List(market.Id, today.AddDays(1), count: 1) is [])
        {
            if (await feeds.ShouldWait(market, today.AddDays(1)))
            {
                // It stays due until its prices have come, or it has waited long enough.
                return;
            }

            try
            {
                await Start(market, today.AddDays(1));
            }
            catch (RefusalException refusal) when (refusal.Code == Refusal.Conflict)
            {
                // It stays due until the open auction has ended.
                return;
            }
            catch (RefusalException refusal) when (!refusal.IsPassing)
            {
                log.StartSkipped(market.Id, refusal.Message);
            }
        }

        await markets.Reschedule(market, next);
    }

    /// <summary>A day whose auction was cancelled may have been billed all the same, and must not be billed twice.</summary>
    private async Task RequireUnbilled(Guid market, DateOnly day)
    {
        if (await auctions.IsIssued(market, day))
        {
            throw new RefusalException(Refusal.Late, Invariant($"The statements for {day:yyyy-MM} have been issued."));
        }

        if ((await auctions.OfDays(market, day, day)).GetValueOrDefault(day) is { Status: Phase.Cancelled } earlier
            && (await auctions.Summarise(earlier)).IsBilled)
        {
            throw new RefusalException(Refusal.Late, Invariant($"The bills for {day:O} have been issued."));
        }
    }

    private Procedure ProcedureOf(MarketSettings settings) => new(
        settings.Rule ?? rules.Default,
        settings.Seed ?? BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))),
        settings.Rounds,
        settings.Tolerance,
        settings.RegistrationSeconds,
        settings.RoundSeconds,
        settings.PowerLimit);
}
