using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace ClockExchange.Server.Storage.Migrations;

[DbContext(typeof(ExchangeDb))]
[Migration("00000000000020_ReadOnlyTokens")]
internal sealed class ReadOnlyTokens : Migration
{
    protected override void Up(MigrationBuilder migrationBuilder) =>
        migrationBuilder.AddColumn<bool>("ReadOnly", "Tokens", defaultValue: false);
}
