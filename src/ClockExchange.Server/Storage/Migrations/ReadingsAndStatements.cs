using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

/// <summary>Only adds tables and columns, so every row of the first version stays as it is.</summary>
[DbContext(typeof(ExchangeDb))]
[Migration("00000000000002_ReadingsAndStatements")]
internal sealed class ReadingsAndStatements : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<long>("Revision", "Markets", defaultValue: 0L);
        migrationBuilder.CreateIndex("IX_Auctions_Market_Day", "Auctions", ["Market", "Day"]);
        ExtendMembers(migrationBuilder);
        CreateReadings(migrationBuilder);
        CreateStatements(migrationBuilder);
    }

    private static void ExtendMembers(MigrationBuilder schema)
    {
        schema.AddColumn<DateOnly>("From", "Members", nullable: true);
        schema.AddColumn<DateOnly>("Until", "Members", nullable: true);
        schema.AddColumn<bool>("MeterOnly", "Members", nullable: true);
        schema.AddColumn<string>("Address", "Members", nullable: true);
        schema.CreateTable(
            "Meters",
            table => new
            {
                Market = table.Column<Guid>(),
                Key = table.Column<string>(),
                Name = table.Column<string>(),
                Member = table.Column<Guid>(),
                FirstDay = table.Column<DateOnly>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_Meters", row => new { row.Market, row.Key, row.Member }));
        schema.CreateIndex("IX_Meters_Member", "Meters", "Member");
        schema.CreateTable(
            "FormerMembers",
            table => new
            {
                Id = table.Column<Guid>(),
                Market = table.Column<Guid>(),
                Member = table.Column<string>(),
            },
            constraints: table => table.PrimaryKey("PK_FormerMembers", row => row.Id));
        schema.CreateIndex("IX_FormerMembers_Market", "FormerMembers", "Market");
        schema.CreateTable(
            "Invitations",
            table => new
            {
                Member = table.Column<Guid>(),
                Market = table.Column<Guid>(),
                Hash = table.Column<string>(),
                ExpiresAt = table.Column<long>(),
            },
            constraints: table => table.PrimaryKey("PK_Invitations", row => row.Member));
        schema.CreateIndex("IX_Invitations_Hash", "Invitations", "Hash", unique: true);
    }

    private static void CreateReadings(MigrationBuilder schema)
    {
        schema.CreateTable(
            "Readings",
            table => new
            {
                Market = table.Column<Guid>(),
                Day = table.Column<DateOnly>(),
                Member = table.Column<Guid>(),
                Content = table.Column<byte[]>(),
            },
            constraints: table => table.PrimaryKey("PK_Readings", row => new { row.Market, row.Day, row.Member }));
        schema.CreateTable(
            "DayTotals",
            table => new
            {
                Market = table.Column<Guid>(),
                Day = table.Column<DateOnly>(),
                AuctionHash = table.Column<string>(),
                HasEstimates = table.Column<bool>(),
                Content = table.Column<byte[]>(),
            },
            constraints: table => table.PrimaryKey("PK_DayTotals", row => new { row.Market, row.Day }));
    }

    private static void CreateStatements(MigrationBuilder schema)
    {
        schema.CreateTable(
            "Months",
            table => new
            {
                Market = table.Column<Guid>(),
                Month = table.Column<DateOnly>(),
                Terms = table.Column<string>(),
                Summary = table.Column<string>(),
            },
            constraints: table => table.PrimaryKey("PK_Months", row => new { row.Market, row.Month }));
        schema.CreateTable(
            "Statements",
            table => new
            {
                Market = table.Column<Guid>(),
                Month = table.Column<DateOnly>(),
                Member = table.Column<Guid>(),
                Number = table.Column<long>(),
                Content = table.Column<string>(),
            },
            constraints: table => table.PrimaryKey("PK_Statements", row => new { row.Market, row.Month, row.Member }));
        schema.CreateIndex("IX_Statements_Market_Number", "Statements", ["Market", "Number"], unique: true);
    }
}
