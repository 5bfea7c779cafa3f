using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

[DbContext(typeof(ExchangeDb))]
[Migration("00000000000030_Feeds")]
internal sealed class Feeds : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<bool>("OnStandingPrices", "Auctions", defaultValue: false);
        migrationBuilder.CreateTable(
            "Feeds",
            table => new { Market = table.Column<Guid>(), Settings = table.Column<string>() },
            constraints: table => table.PrimaryKey("PK_Feeds", row => row.Market));
        migrationBuilder.CreateTable(
            "FeedJobs",
            table => new
            {
                Market = table.Column<Guid>(),
                Kind = table.Column<string>(),
                NextAttempt = table.Column<long>(),
                LastSuccess = table.Column<long>(nullable: true),
                Failures = table.Column<int>(),
                Problem = table.Column<string>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_FeedJobs", row => new { row.Market, row.Kind }));
        migrationBuilder.CreateTable(
            "PriceDays",
            table => new
            {
                Market = table.Column<Guid>(),
                Day = table.Column<DateOnly>(),
                Origin = table.Column<string>(),
                Tariff = table.Column<string>(),
                Terms = table.Column<string>(),
            },
            constraints: table => table.PrimaryKey("PK_PriceDays", row => new { row.Market, row.Day }));
        migrationBuilder.CreateTable(
            "SunDays",
            table => new { Market = table.Column<Guid>(), Day = table.Column<DateOnly>(), Radiation = table.Column<string>() },
            constraints: table => table.PrimaryKey("PK_SunDays", row => new { row.Market, row.Day }));
    }
}
