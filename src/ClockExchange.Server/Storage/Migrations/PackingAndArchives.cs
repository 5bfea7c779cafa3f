using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

/// <summary>From here on, entries may be packed. An earlier version would take those for damaged, and now refuses to start.</summary>
[DbContext(typeof(ExchangeDb))]
[Migration("00000000000050_PackingAndArchives")]
internal sealed class PackingAndArchives : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<int>("Keeping", "Auctions", defaultValue: 0);
        migrationBuilder.CreateIndex("IX_Auctions_Keeping_Day", "Auctions", ["Keeping", "Day"]);
        migrationBuilder.AddColumn<bool>("IsRevised", "Months", defaultValue: true);
        migrationBuilder.AddColumn<bool>("MayHaveGaps", "Months", defaultValue: true);
        migrationBuilder.CreateTable(
            "Digests",
            table => new { Auction = table.Column<Guid>(), Content = table.Column<byte[]>() },
            constraints: table => table.PrimaryKey("PK_Digests", row => row.Auction));
    }
}
