using ClockExchange.Server.Markets;
using ClockExchange.Server.Record;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Storage;

/// <summary>What every provider must do. A subclass supplies an empty database.</summary>
public abstract class StorageSuite : IAsyncLifetime
{
    private static readonly DateTimeOffset Noon = new(2026, 6, 20, 12, 0, 0, TimeSpan.Zero);
    private static readonly Standing Open = new(Phase.Registering, Noon);

    private readonly Guid market = Guid.NewGuid();

    internal Database Database { get; private set; } = null!;

    private AuctionStore Auctions => new(Database);

    public async ValueTask InitializeAsync()
    {
        Database = await CreateEmpty();
        await Database.Migrate();
    }

    public virtual ValueTask DisposeAsync()
    {
        Database.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_record_is_read_back_as_written_across_pages()
    {
        var lease = await Auctions.Claim(await Create());
        var written = new List<StoredEntry> { Chain.Link(await Auctions.Head(lease.Auction), new Extended(Noon, Noon)) };
        while (written.Count < 150)
        {
            written.Add(Chain.Link(written[^1].Receipt, new Cancelled(Noon, $"Grüße {written.Count}")));
        }

        await Auctions.Append(lease, written, Open);

        var read = await Auctions.Read(lease.Auction, 140, Cancellation).Skip(1).ToListAsync(Cancellation);
        Assert.Equal(written[..139].Select(entry => entry.Receipt), read.Select(entry => entry.Receipt));
        Assert.Equal(written[..139].Select(entry => entry.Content), read.Select(entry => entry.Content));
        Assert.Equal(written[^1].Receipt, await Auctions.Head(lease.Auction));
    }

    /// <summary>Otherwise every request of a burst would build the model and compile its query anew.</summary>
    [Fact]
    public Task Reads_at_the_same_time_share_one_model() => Database.Read(async first =>
    {
        Assert.Same(first.Model, await Database.Read(second => Task.FromResult(second.Model)));
        return true;
    });

    [Fact]
    public async Task Only_the_latest_owner_can_write()
    {
        var auction = await Create();
        var leases = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Run(() => Auctions.Claim(auction))));
        var (latest, head) = (leases.MaxBy(lease => lease.Epoch)!, await Auctions.Head(auction));
        Assert.Equal(8, leases.Distinct().Count());

        foreach (var stale in leases.Except([latest]))
        {
            await Assert.ThrowsAsync<StaleOwnerException>(() => End(stale, Phase.Cancelled));
            await Auctions.MarkDamaged(stale, "wrongly");
        }

        Assert.Equal((head, Phase.Registering), (await Auctions.Head(auction), (await Auctions.Find(auction))!.Status));
        await End(latest, Phase.Cancelled);
        Assert.Equal(2, await Auctions.Read(auction, long.MaxValue, Cancellation).CountAsync(Cancellation));
    }

    [Fact]
    public async Task An_entry_cannot_be_written_twice_or_past_a_gap()
    {
        var lease = await Auctions.Claim(await Create());
        var second = Chain.Link(await Auctions.Head(lease.Auction), new Billed(Noon));
        await Assert.ThrowsAsync<StaleOwnerException>(
            () => Auctions.Append(lease, [Chain.Link(second.Receipt, new Billed(Noon))], Open));
        await Auctions.Append(lease, [second], Open);
        await Assert.ThrowsAsync<StaleOwnerException>(() => Auctions.Append(lease, [second], Open));
    }

    [Fact]
    public async Task A_market_has_one_open_auction_and_sells_a_day_once()
    {
        var first = await Create();
        await Refused(Refusal.Conflict, "open auction", Create(day: 1));
        await End(await Auctions.Claim(first), Phase.Cancelled);
        await Auctions.MarkDamaged(await Auctions.Claim(await Create()), "damaged while open");
        var settled = await Auctions.Claim(await Create());
        await End(settled, Phase.Settled);
        await Auctions.MarkDamaged(settled, "damaged after it was settled");
        await Refused(Refusal.Conflict, "already settled 2026-06-21", Create());

        Assert.Equal([await Create(day: 1)], (await Auctions.ListOpen()).Select(auction => auction.Id));
        Assert.Equal(3, (await Auctions.List(market, Village.Day, 10)).Length);
    }

    [Fact]
    public async Task A_failed_write_leaves_nothing()
    {
        var tokens = new TokenStore(Database, TimeProvider.System);
        var members = new MemberStore(Database, TimeProvider.System);
        await members.Enrol(market, new(Guid.NewGuid(), "Ada", null), Token(null), "first");
        await Refused(
            Refusal.Conflict, "that name", members.Enrol(market, new(Guid.NewGuid(), "Ada", null), Token(null), "second"));
        Assert.NotNull(await tokens.Find("first"));
        Assert.Null(await tokens.Find("second"));
    }

    [Fact]
    public async Task Removing_a_member_revokes_its_tokens_and_frees_its_name()
    {
        var (markets, members) = (new MarketStore(Database), new MemberStore(Database, TimeProvider.System));
        var (tokens, ada) = (new TokenStore(Database, TimeProvider.System), Guid.NewGuid());
        await members.Enrol(market, new(ada, "ada", new([0.25], [0.05])), Token(ada), "hers");
        await members.Enrol(market, new(Guid.NewGuid(), "Zoë'; --", null), Token(null), "other");
        await markets.SetTariff(market, ada, Village.Day, new([1], [0]));
        await markets.SetTariff(market, ada, Village.Day, new([2], [0]));
        Assert.Equal(2, (await markets.Tariffs(market, Village.Day))[ada].Import.Single());
        Assert.Equal(["Zoë'; --", "ada"], (await members.List(market)).Select(member => member.Name));

        await members.Remove(market, ada);

        Assert.Equal((null, 1), (await tokens.Find("hers"), await tokens.CountRevoked()));
        Assert.Empty(await markets.Tariffs(market, Village.Day));
        await members.Enrol(market, new(Guid.NewGuid(), "ada", null), Token(null), "new");
    }

    [Fact]
    public async Task A_schedule_is_moved_only_from_where_it_was_read()
    {
        var (markets, due) = (new MarketStore(Database), new MarketInfo(market, Village.Settings, Noon));
        await markets.Add(due);
        Assert.Empty(await markets.ListDue(Noon.AddMilliseconds(-1)));
        Assert.Single(await markets.ListDue(Noon));

        await markets.Reschedule(due, Noon.AddDays(1));
        await markets.Reschedule(due, Noon.AddDays(2));
        Assert.Equal(Noon.AddDays(1), (await markets.Get(market)).NextStart);
    }

    [Fact]
    public async Task A_database_of_a_later_version_is_refused()
    {
        await Database.Migrate();
        await Database.Read(
            db => db.Database.ExecuteSqlRawAsync("INSERT INTO \"__EFMigrationsHistory\" VALUES ('99_Later', '10')"));
        Assert.Contains(
            "later version", (await Assert.ThrowsAsync<SetupException>(Database.Migrate)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Of_servers_that_start_together_one_makes_the_first_token()
    {
        var tokens = new TokenStore(Database, TimeProvider.System);
        var made = await Task.WhenAll(
            Enumerable.Range(0, 8)
                .Select(i => Task.Run(() => tokens.AddFirst(new(Guid.NewGuid(), null, null, Noon), $"hash {i}"))));
        Assert.Single(made, isFirst => isFirst);
        Assert.Single(await tokens.List(market: null));
    }

    [Fact]
    public async Task Of_two_owners_that_race_for_a_round_one_announces_it()
    {
        var auction = await Create();
        for (var round = 1; round <= 20; round++)
        {
            var (head, old) = (await Auctions.Head(auction), await Auctions.Claim(auction));
            StoredEntry[] rivals =
                [.. Enumerable.Range(0, 2).Select(i => Chain.Link(head, new Announced(Noon, round, Noon, [i], null)))];
            var won = await Task.WhenAll(
                Task.Run(() => Database.TryAppend(old, [rivals[0]], Open)),
                Task.Run(async () => await Database.TryAppend(await Auctions.Claim(auction), [rivals[1]], Open)));
            Assert.Single(won, wrote => wrote);
            Assert.Equal(rivals[won[0] ? 0 : 1].Receipt, await Auctions.Head(auction));
        }
    }

    internal static Task<List<T>> Select<T>(Database database, string sql) =>
        database.Read(db => db.Database.SqlQueryRaw<T>(sql).ToListAsync());

    internal abstract Task<Database> CreateEmpty();

    private TokenInfo Token(Guid? member) => new(Guid.NewGuid(), market, member, Noon);

    private async Task<Guid> Create(int day = 0)
    {
        var delivery = new MarketDay(Village.Settings, Village.Day.AddDays(day)).Delivery(Village.Settings.Grid);
        return (await Auctions.Create(
            new(Noon, 1, Guid.NewGuid(), market, Noon, new("cce", 0, 3, null, 60, 60), delivery, []))).Id;
    }

    private async Task End(Lease lease, Phase status) =>
        await Auctions.Append(lease, [Chain.Link(await Auctions.Head(lease.Auction), new Billed(Noon))], new(status, null));
}
