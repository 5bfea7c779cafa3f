using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

/// <summary>Written without column types, so that one migration serves every provider.</summary>
[DbContext(typeof(ExchangeDb))]
[Migration("00000000000001_FirstTables")]
internal sealed class FirstTables : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        CreateMarkets(migrationBuilder);
        CreateTokens(migrationBuilder);
        CreateAuctions(migrationBuilder);
    }

    private static void CreateMarkets(MigrationBuilder schema)
    {
        schema.CreateTable(
            "Markets",
            table => new
            {
                Id = table.Column<Guid>(),
                Settings = table.Column<string>(),
                NextStart = table.Column<long>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_Markets", row => row.Id));
        schema.CreateIndex("IX_Markets_NextStart", "Markets", "NextStart");
        schema.CreateTable(
            "Members",
            table => new
            {
                Id = table.Column<Guid>(),
                Market = table.Column<Guid>(),
                Name = table.Column<string>(),
                Tariff = table.Column<string>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_Members", row => row.Id));
        schema.CreateIndex("IX_Members_Market_Name", "Members", ["Market", "Name"], unique: true);
        schema.CreateTable(
            "Tariffs",
            table => new
            {
                Market = table.Column<Guid>(),
                Day = table.Column<DateOnly>(),
                Holder = table.Column<Guid>(),
                Tariff = table.Column<string>(),
            },
            constraints: table => table.PrimaryKey("PK_Tariffs", row => new { row.Market, row.Day, row.Holder }));
    }

    private static void CreateTokens(MigrationBuilder schema)
    {
        schema.CreateTable(
            "Tokens",
            table => new
            {
                Id = table.Column<Guid>(),
                Hash = table.Column<string>(),
                Market = table.Column<Guid>(nullable: true),
                Member = table.Column<Guid>(nullable: true),
                CreatedAt = table.Column<long>(),
                RevokedAt = table.Column<long>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_Tokens", row => row.Id));
        schema.CreateIndex("IX_Tokens_Hash", "Tokens", "Hash", unique: true);
        schema.CreateIndex("IX_Tokens_Market_Member", "Tokens", ["Market", "Member"]);
        schema.CreateIndex("IX_Tokens_RevokedAt", "Tokens", "RevokedAt");
    }

    private static void CreateAuctions(MigrationBuilder schema)
    {
        schema.CreateTable(
            "Auctions",
            table => new
            {
                Id = table.Column<Guid>(),
                Market = table.Column<Guid>(),
                Day = table.Column<DateOnly>(),
                StartedAt = table.Column<long>(),
                Status = table.Column<string>(),
                Reason = table.Column<string>(nullable: true),
                Deadline = table.Column<long>(nullable: true),
                OpenIn = table.Column<Guid>(nullable: true),
                HeldDay = table.Column<DateOnly>(nullable: true),
                Epoch = table.Column<long>(),
                Entries = table.Column<long>(),
                Hash = table.Column<string>(),
            },
            constraints: table => table.PrimaryKey("PK_Auctions", row => row.Id));
        schema.CreateIndex("IX_Auctions_OpenIn", "Auctions", "OpenIn", unique: true);
        schema.CreateIndex("IX_Auctions_Market_HeldDay", "Auctions", ["Market", "HeldDay"], unique: true);
        schema.CreateTable(
            "Entries",
            table => new
            {
                Auction = table.Column<Guid>(),
                Number = table.Column<long>(),
                Hash = table.Column<string>(),
                Content = table.Column<byte[]>(),
            },
            constraints: table => table.PrimaryKey("PK_Entries", row => new { row.Auction, row.Number }));
    }
}
