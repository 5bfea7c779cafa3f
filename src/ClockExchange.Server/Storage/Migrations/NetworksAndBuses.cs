using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

[DbContext(typeof(ExchangeDb))]
[Migration("00000000000040_NetworksAndBuses")]
internal sealed class NetworksAndBuses : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AddColumn<string>("Bus", "Members", nullable: true);
        migrationBuilder.CreateTable(
            "Networks",
            table => new
            {
                Market = table.Column<Guid>(),
                Limits = table.Column<string>(),
                FeederName = table.Column<string>(nullable: true),
                Feeder = table.Column<byte[]>(nullable: true),
            },
            constraints: table => table.PrimaryKey("PK_Networks", row => row.Market));
    }
}
