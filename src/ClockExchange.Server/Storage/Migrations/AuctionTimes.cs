using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

[DbContext(typeof(ExchangeDb))]
[Migration("00000000000025_AuctionTimes")]
internal sealed class AuctionTimes : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateIndex("IX_Auctions_Deadline", "Auctions", "Deadline");
        migrationBuilder.CreateIndex("IX_Auctions_StartedAt", "Auctions", "StartedAt");
    }
}
