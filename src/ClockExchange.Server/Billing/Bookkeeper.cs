using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Billing;

/// <summary>
/// Keeps the bills in one auction's record in step with the readings that are stored for its day. It works for the auction's
/// owner, one call at a time, and each call gives the entries to write. So however readings arrive, each is booked once.
/// </summary>
internal sealed class Bookkeeper(Database database, TimeProvider time)
{
    private readonly MarketStore markets = new(database);
    private readonly AuctionStore auctions = new(database);
    private readonly ReadingStore readings = new(database);
    private readonly MeteredDays days = new(database, time);

    /// <summary>The market's revision that the record is up to. If a write fails, the owner and its bookkeeper end.</summary>
    private long? booked;

    /// <summary>The bill of one member as the record has it, or with null those of all.</summary>
    public static MemberBill[] Bills(Ledger ledger, Guid? member) =>
        ledger.Opened.Sharing is null ? TariffBills.Of(ledger, member) : DayBills.Of(ledger, member);

    public async Task<Entry[]> Update(Ledger ledger, DateTimeOffset now)
    {
        await RequireBillable(ledger);
        return await markets.Revision(ledger.Opened.Market) == booked ? [] : await Book(ledger, ledger.Summary, now);
    }

    public async Task<Entry[]> Issue(Ledger ledger, DateTimeOffset now)
    {
        var entries = await Update(ledger, now);
        return ledger.Billed is null ? [.. entries, new Billed(now)] : entries;
    }

    public async Task<Entry[]> Take(Ledger ledger, Reading[] sent, DateTimeOffset now)
    {
        await RequireBillable(ledger);
        var roster = ledger.Opened.Sharing is null ? null : await days.Roster(ledger.Opened.Market);
        await readings.Store(ledger.Opened.Market, NetReadings.Admit(ledger, roster, sent, now));

        // One shared reading moves all bills. Until they are issued, that can wait for somebody to look.
        return ledger is { Opened.Sharing: not null, Billed: null } ? [] : await Update(ledger, now);
    }

    public async Task<Entry[]> Confirm(Ledger ledger, Confirmation confirmation, DateTimeOffset now)
    {
        _ = Views.Settlement(ledger);
        var delivery = ledger.Opened.Delivery;
        Require.That(ledger.Opened.Sharing is not null, "Under the settlement tariff, awards are billed without confirmation.");
        Require.That(delivery.Index().Kinds > 1, "This auction traded only energy, which the meters confirm.");
        Require.That(
            delivery.Day < Schedule.Today(delivery.TimeZone, now),
            Invariant($"The day {delivery.Day:O} has not ended, so its delivery cannot be confirmed."));
        Guid[] except = [.. (confirmation.Except ?? []).Select(member => ledger.SeatOf(member).Id).Distinct().Order()];
        if (ledger.Confirmed is { } earlier && earlier.Except.SequenceEqual(except))
        {
            return [];
        }

        var confirmed = new Confirmed(now, except);
        return [confirmed, .. await Book(ledger, ledger.Summary with { Confirmed = confirmed }, now)];
    }

    private async Task<Entry[]> Book(Ledger ledger, AuctionSummary auction, DateTimeOffset now)
    {
        var date = ledger.Opened.Delivery.Day;
        var roster = await days.Roster(ledger.Opened.Market);
        var stored = await readings.OfDay(roster.Id, date);
        Entry? entry = ledger.Opened.Sharing is null
            ? TariffBills.Update(ledger, stored, now)
            : DayBills.Update(ledger, await (await days.Open(roster, date, date)).Read(date, auction, stored), now);
        booked = roster.Revision;
        return entry is null ? [] : [entry];
    }

    /// <summary>Under firm and posted a cancelled auction still bills its day, unless a later one has taken that over.</summary>
    private async Task RequireBillable(Ledger ledger)
    {
        if (ledger is not { Opened.Sharing: not null, Standing.Status: Phase.Cancelled })
        {
            _ = Views.Settlement(ledger);
            return;
        }

        var day = ledger.Opened.Delivery.Day;
        if ((await auctions.OfDays(ledger.Opened.Market, day, day)).GetValueOrDefault(day) is { } latest
            && latest.Id != ledger.Opened.Auction)
        {
            throw new RefusalException(
                Refusal.NotSettled, $"The auction was cancelled, and its day is billed by the later auction {latest.Id}.");
        }
    }
}
