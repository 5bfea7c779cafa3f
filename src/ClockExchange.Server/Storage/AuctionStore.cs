using System.Runtime.CompilerServices;
using ClockExchange.Server.Record;
using ClockExchange.Server.Retention;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>The right to write one auction's record, good until somebody else claims it.</summary>
public sealed record Lease(Guid Auction, long Epoch);

/// <summary>Another owner has claimed the auction, and nothing was written.</summary>
internal sealed class StaleOwnerException(Lease lease)
    : Exception($"Auction {lease.Auction} has a later owner than that of epoch {lease.Epoch}.");

/// <summary>Auctions and their append-only records.</summary>
public sealed class AuctionStore(Database database)
{
    private const int PageEntries = 64;

    public static AuctionInfo Add(ExchangeDb db, Opened opened, bool onStandingPrices = false)
    {
        var first = Chain.Link(Chain.Start, opened);
        var row = new AuctionRow
        {
            Id = opened.Auction,
            Market = opened.Market,
            Day = opened.Delivery.Day,
            StartedAt = opened.At.ToUnixTimeMilliseconds(),
            Status = Phase.Registering,
            Deadline = opened.Deadline.ToUnixTimeMilliseconds(),
            OpenIn = opened.Market,
            HeldDay = opened.Delivery.Day,
            Entries = first.Receipt.Entry,
            Hash = first.Receipt.Hash,
            OnStandingPrices = onStandingPrices,
        };
        db.AddRange(row, EntryRow.Of(row.Id, first));
        return Describe(row);
    }

    public Task<AuctionInfo> Create(Opened opened, bool onStandingPrices = false) => database.Write(
        db => Task.FromResult(Add(db, opened, onStandingPrices)),
        Invariant($"The market has an open auction, or has already settled {opened.Delivery.Day:O}."));

    public async Task<AuctionInfo?> Find(Guid auction) => await FindRow(auction) is { } row ? Describe(row) : null;

    /// <summary>A market's auctions, the latest first.</summary>
    public Task<AuctionInfo[]> List(Guid market, DateOnly? day, int count) => List(rows => rows
        .Where(row => row.Market == market && (day == null || row.Day == day))
        .OrderByDescending(row => row.StartedAt)
        .Take(count));

    public Task<AuctionInfo[]> ListOpen() => List(rows => rows.Where(row => row.OpenIn != null));

    public Task<AuctionInfo[]> ListOpenSince(DateTimeOffset start)
    {
        var time = start.ToUnixTimeMilliseconds();
        return List(rows => rows.Where(row => row.StartedAt >= time && row.Status != Phase.Settled
            && row.Status != Phase.Cancelled && row.Status != Phase.Damaged));
    }

    /// <summary>The next open auctions in the order of their markets' ids.</summary>
    public Task<AuctionInfo[]> ListOpenAfter(Guid market, int count) =>
        List(rows => rows.Where(row => row.OpenIn > market).OrderBy(row => row.OpenIn).Take(count));

    /// <summary>The auctions whose deadline is after one time and no later than another, the earliest first.</summary>
    public Task<Guid[]> ListClosing(DateTimeOffset after, DateTimeOffset until)
    {
        var (first, last) = (after.ToUnixTimeMilliseconds(), until.ToUnixTimeMilliseconds());
        return database.Read(db => db.Auctions
            .Where(row => row.Deadline > first && row.Deadline <= last)
            .OrderBy(row => row.Deadline)
            .Select(row => row.Id)
            .ToArrayAsync());
    }

    public async Task<AuctionInfo?> FindOpen(Guid market) =>
        (await List(rows => rows.Where(row => row.OpenIn == market))).SingleOrDefault();

    /// <summary>The members of an auction who are no longer enrolled.</summary>
    public async Task<Guid[]> Removed(Opened auction)
    {
        var enrolled = await database.Read(
            db => db.Members.Where(row => row.Market == auction.Market).Select(row => row.Id).ToListAsync());
        return [.. auction.Members.Select(member => member.Id).Except(enrolled)];
    }

    /// <summary>
    /// For each day of a range that has one, the auction by whose terms it is billed: the one that holds it, or else the latest.
    /// </summary>
    public async Task<Dictionary<DateOnly, AuctionRow>> OfDays(Guid market, DateOnly first, DateOnly last)
    {
        var rows = await database.Read(db => db.Auctions
            .Where(row => row.Market == market && row.Day >= first && row.Day <= last && row.Status != Phase.Damaged)
            .ToListAsync());
        return rows.GroupBy(row => row.Day)
            .ToDictionary(day => day.Key, day => day.MaxBy(row => (row.HeldDay is not null, row.StartedAt, row.Id))!);
    }

    /// <summary>Reads what bills need of a record. It passes over the bidding, which is nearly all of it.</summary>
    /// <exception cref="RefusalException">One of the entries that it reads is damaged.</exception>
    public async Task<AuctionSummary> Summarise(AuctionRow auction)
    {
        if (auction.Keeping == Keeping.Archived && await Archived(auction.Id) is { } kept)
        {
            return kept;
        }

        try
        {
            var summary = new AuctionSummary((Opened)await Open(auction.Id, 1));
            for (var number = auction.Entries; auction.Deadline is null && !summary.HasEnded && number > 1; number--)
            {
                summary = summary.Before(await Open(auction.Id, number));
            }

            return summary;
        }
        catch (DamagedRecordException damage)
        {
            // It may have been archived since its row was read.
            return await Archived(auction.Id) ?? throw new RefusalException(
                Refusal.RecordDamaged, Invariant($"The record of the auction for {auction.Day:O} is damaged: {damage.Message}."));
        }
    }

    /// <summary>Makes the caller the one owner. Every earlier lease is void from here on.</summary>
    public Task<Lease> Claim(Guid auction) => database.Write(async db =>
    {
        var rows = db.Auctions.Where(row => row.Id == auction);
        await rows.ExecuteUpdateAsync(set => set.SetProperty(row => row.Epoch, row => row.Epoch + 1));
        var claimed = Require.Found(await rows.SingleOrDefaultAsync(), "auction");
        return claimed.Keeping == Keeping.Archived ? throw ArchiveFolder.Refusal(claimed) : new Lease(auction, claimed.Epoch);
    });

    /// <summary>Adds entries and moves the head, all or nothing.</summary>
    /// <exception cref="StaleOwnerException">The lease is void, or the entries do not follow the last on record.</exception>
    public async Task Append(Lease lease, IReadOnlyList<StoredEntry> entries, Standing standing)
    {
        // While members wait, entries go to disk as they are. They are packed together afterwards, which gains far more.
        entries = standing.Deadline is null
            ? [.. entries.Select(entry => entry with { Content = EntryPacking.PackChecked([entry.Content]) })]
            : entries;
        if (!await database.TryAppend(lease, entries, standing))
        {
            throw new StaleOwnerException(lease);
        }
    }

    public Task<bool> IsCurrent(Lease lease) => database.Read(db => db.Leased(lease).AnyAsync());

    /// <summary>Stops an auction whose record cannot be trusted. If it was still open, its day may be auctioned again.</summary>
    public Task MarkDamaged(Lease lease, string reason) => database.Write(db => db.Leased(lease).ExecuteUpdateAsync(set => set
        .SetProperty(row => row.Status, Phase.Damaged)
        .SetProperty(row => row.Reason, reason)
        .SetProperty(row => row.HeldDay, row => row.OpenIn == null ? row.HeldDay : null)
        .SetProperty(row => row.OpenIn, (Guid?)null)
        .SetProperty(row => row.Deadline, (long?)null)));

    /// <summary>The last entry that was committed.</summary>
    public async Task<Receipt> Head(Guid auction)
    {
        var row = Require.Found(await FindRow(auction), "auction");
        return new(row.Entries, row.Hash);
    }

    /// <summary>The entries up to a number, as they are stored and unchecked.</summary>
    public async IAsyncEnumerable<StoredEntry> Read(
        Guid auction, long last, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var previous = Chain.Start;
        while (previous.Entry < last && await PageAfter(auction, previous.Entry, cancellation) is [_, ..] page)
        {
            foreach (var entry in page.SelectMany(row => row.EntriesAfter(previous)).TakeWhile(each => previous.Entry < last))
            {
                previous = entry.Receipt;
                yield return entry;
            }
        }
    }

    public Task<AuctionRow?> FindRow(Guid auction) =>
        database.Read(db => db.Auctions.SingleOrDefaultAsync(row => row.Id == auction));

    /// <summary>Whether the statements of a day's month have been issued.</summary>
    public Task<bool> IsIssued(Guid market, DateOnly day)
    {
        var month = new DateOnly(day.Year, day.Month, 1);
        return database.Read(db => db.Months.AnyAsync(row => row.Market == market && row.Month == month));
    }

    private static AuctionInfo Describe(AuctionRow row) =>
        new(row.Id, row.Market, row.Day, row.Status, StoredValues.Time(row.StartedAt), row.Reason)
        {
            OnStandingPrices = row.OnStandingPrices,
            IsArchived = row.Keeping == Keeping.Archived,
        };

    private Task<Entry> Open(Guid auction, long number) => database.Read(async db =>
    {
        var entries = db.Entries.Where(row => row.Auction == auction);
        var before = await entries.Where(row => row.Number == number - 1).Select(row => row.Hash).SingleOrDefaultAsync();
        var row = await entries.SingleOrDefaultAsync(row => row.Number == number)
            ?? throw new DamagedRecordException($"entry {number} is missing");
        var previous = new Receipt(number - 1, before ?? Chain.Start.Hash);
        return Chain.Open(previous, row.EntriesAfter(previous).Single());
    });

    private Task<List<EntryRow>> PageAfter(Guid auction, long number, CancellationToken cancellation) => database.Read(db => db.Entries
        .Where(row => row.Auction == auction && row.Number > number)
        .OrderBy(row => row.Number)
        .Take(PageEntries)
        .ToListAsync(cancellation));

    private async Task<AuctionSummary?> Archived(Guid auction) => (await database.Read(db => Digest.Find(db, auction)))?.Summary;

    private async Task<AuctionInfo[]> List(Func<IQueryable<AuctionRow>, IQueryable<AuctionRow>> choose) =>
        Array.ConvertAll(await database.Read(db => choose(db.Auctions).ToArrayAsync()), Describe);
}
