using System.Security.Cryptography;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Record;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Markets;

/// <summary>Opens an auction, with a copy of the market's members and tariffs as they stand.</summary>
internal sealed class AuctionStarter(
    MarketStore markets,
    MemberStore members,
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
        var (dated, enrolled) = (await markets.Tariffs(market.Id, day), await members.List(market.Id));
        var delivery = slots.Delivery(dated.GetValueOrDefault(market.Id) ?? settings.Grid);
        Require.That(enrolled.Length > 0, "The market has no members.");
        Require.That(
            (long)enrolled.Length * delivery.Products.Length * settings.Rounds <= ServerLimits.Volumes,
            $"Members times products times rounds is past the limit of {ServerLimits.Volumes}.");
        var seated = Array.ConvertAll(enrolled, member => (dated.GetValueOrDefault(member.Id) ?? member.Tariff) is { } tariff
            ? member with { Tariff = slots.Spread($"In the tariff of {member.Name}, ", tariff) }
            : member);

        var now = time.GetUtcNow();
        var deadline = now.AddSeconds(settings.RegistrationSeconds);
        var auction = await auctions.Create(
            new(now, Opened.CurrentFormat, Guid.CreateVersion7(), market.Id, deadline, ProcedureOf(settings), delivery, seated));
        log.AuctionOpened(auction.Id, market.Id, Invariant($"{day:O}"), seated.Length);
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

    private Procedure ProcedureOf(MarketSettings settings) => new(
        settings.Rule ?? rules.Default,
        settings.Seed ?? BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))),
        settings.Rounds,
        settings.Tolerance,
        settings.RegistrationSeconds,
        settings.RoundSeconds,
        settings.PowerLimit);
}
