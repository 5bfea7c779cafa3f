using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Storage;

/// <summary>The tables. Nothing here or in the migrations names a provider or a column type.</summary>
public sealed class ExchangeDb(DbContextOptions<ExchangeDb> options) : DbContext(options)
{
    public DbSet<MarketRow> Markets => Set<MarketRow>();

    public DbSet<MemberRow> Members => Set<MemberRow>();

    public DbSet<TariffRow> Tariffs => Set<TariffRow>();

    public DbSet<TokenRow> Tokens => Set<TokenRow>();

    public DbSet<AuctionRow> Auctions => Set<AuctionRow>();

    public DbSet<EntryRow> Entries => Set<EntryRow>();

    public DbSet<DigestRow> Digests => Set<DigestRow>();

    public DbSet<MeterRow> Meters => Set<MeterRow>();

    public DbSet<FormerMemberRow> FormerMembers => Set<FormerMemberRow>();

    public DbSet<ReadingRow> Readings => Set<ReadingRow>();

    public DbSet<DayTotalsRow> DayTotals => Set<DayTotalsRow>();

    public DbSet<MonthRow> Months => Set<MonthRow>();

    public DbSet<StatementRow> Statements => Set<StatementRow>();

    public DbSet<InvitationRow> Invitations => Set<InvitationRow>();

    public DbSet<FeedRow> Feeds => Set<FeedRow>();

    public DbSet<FeedJobRow> FeedJobs => Set<FeedJobRow>();

    public DbSet<PriceDayRow> PriceDays => Set<PriceDayRow>();

    public DbSet<SunDayRow> SunDays => Set<SunDayRow>();

    public DbSet<MarketNetworkRow> Networks => Set<MarketNetworkRow>();

    /// <summary>The auction's row, or none if it has a later owner.</summary>
    public IQueryable<AuctionRow> Leased(Lease lease) =>
        Auctions.Where(row => row.Id == lease.Auction && row.Epoch == lease.Epoch);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<MarketRow>().HasIndex(row => row.NextStart);
        modelBuilder.Entity<MemberRow>().HasIndex(row => new { row.Market, row.Name }).IsUnique();
        modelBuilder.Entity<TariffRow>().HasKey(row => new { row.Market, row.Day, row.Holder });
        modelBuilder.Entity<MarketNetworkRow>().HasKey(row => row.Market);
        modelBuilder.Entity<EntryRow>().HasKey(row => new { row.Auction, row.Number });

        var tokens = modelBuilder.Entity<TokenRow>();
        tokens.HasIndex(row => row.Hash).IsUnique();
        tokens.HasIndex(row => new { row.Market, row.Member });
        tokens.HasIndex(row => row.RevokedAt);

        var auctions = modelBuilder.Entity<AuctionRow>();
        auctions.Property(row => row.Status).HasConversion<string>();
        auctions.HasIndex(row => row.OpenIn).IsUnique();
        auctions.HasIndex(row => new { row.Market, row.HeldDay }).IsUnique();
        auctions.HasIndex(row => new { row.Market, row.Day });
        auctions.HasIndex(row => row.Deadline);
        auctions.HasIndex(row => row.StartedAt);
        auctions.HasIndex(row => new { row.Keeping, row.Day });
        modelBuilder.Entity<DigestRow>().HasKey(row => row.Auction);
        DescribeBilling(modelBuilder);
        DescribeFeeds(modelBuilder);
    }

    private static void DescribeFeeds(ModelBuilder model)
    {
        model.Entity<FeedRow>().HasKey(row => row.Market);
        model.Entity<FeedJobRow>().HasKey(row => new { row.Market, row.Kind });
        model.Entity<FeedJobRow>().Property(row => row.Kind).HasConversion<string>();
        model.Entity<PriceDayRow>().HasKey(row => new { row.Market, row.Day });
        model.Entity<PriceDayRow>().Property(row => row.Origin).HasConversion<string>();
        model.Entity<SunDayRow>().HasKey(row => new { row.Market, row.Day });
    }

    private static void DescribeBilling(ModelBuilder model)
    {
        model.Entity<MeterRow>().HasKey(row => new { row.Market, row.Key, row.Member });
        model.Entity<MeterRow>().HasIndex(row => row.Member);
        model.Entity<FormerMemberRow>().HasIndex(row => row.Market);
        model.Entity<ReadingRow>().HasKey(row => new { row.Market, row.Day, row.Member });
        model.Entity<DayTotalsRow>().HasKey(row => new { row.Market, row.Day });
        model.Entity<MonthRow>().HasKey(row => new { row.Market, row.Month });
        model.Entity<StatementRow>().HasKey(row => new { row.Market, row.Month, row.Member });
        model.Entity<StatementRow>().HasIndex(row => new { row.Market, row.Number }).IsUnique();
        model.Entity<InvitationRow>().HasKey(row => row.Member);
        model.Entity<InvitationRow>().HasIndex(row => row.Hash).IsUnique();
    }
}
