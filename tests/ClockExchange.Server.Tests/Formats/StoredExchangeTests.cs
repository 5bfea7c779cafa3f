using ClockExchange.Server.Hosting;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Formats;

/// <summary>The files here were written by the first version. They never change, and a new format gets new ones.</summary>
public sealed class StoredExchangeTests(Stores stores)
{
    private static readonly string Export = Fixture("audit-format-1.jsonl");

    [Fact]
    public void An_export_of_format_1_passes_the_audit() => Assert.Contains(
        "3 members, 4 rounds, 12 answers",
        Run.Done("audit", Export, "--hash", "6c62ce76ca910169ad427a7a4371f5a67d093038c463f6b1abb7545c80e786aa").Output,
        StringComparison.Ordinal);

    [Fact]
    public void An_export_on_a_network_passes_the_audit() => Assert.Contains(
        "ok       The prices by place",
        Run.Done("audit", Fixture("audit-format-3.jsonl"), "--hash", "fc7d39cb645b2cfaf14efeff49a201954d2c1cadedf10d977e674eef59a788ef")
            .Output,
        StringComparison.Ordinal);

    /// <summary>It holds one market, with a billed auction and one that is in the middle of its first round.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_database_of_format_1_opens_whole_and_its_auction_goes_on(bool onPostgres)
    {
        var postgres = onPostgres ? await stores.NewDatabase() : null;
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 6, 20, 9, 0, 0, TimeSpan.Zero)));
        await exchange.Restart(async () =>
        {
            var data = exchange.Folder["data"];
            Array.ForEach(Directory.GetFiles(data), File.Delete);
            File.Copy(Fixture("exchange-format-1.db"), Path.Combine(data, SqliteDatabase.FileName));
            if ((exchange.Postgres = postgres) is not null)
            {
                await DataFolder.MoveTo(data, postgres!, Cancellation);
            }
        });

        await exchange.Tidy();
        var operating = exchange.As(TokenOf("operator"));
        var market = Assert.Single(await operating.Get<MarketInfo[]>("markets"));
        Assert.Equivalent(Village.Settings with { Rule = "auto", Rounds = 4, LocalFee = [0.01] }, market.Settings, strict: true);
        var tariff = await operating.Get<Tariff>($"markets/{market.Id}/tariffs/2026-06-22");
        Assert.Equal([0.3, 0.4], tariff.Import);
        var auctions = (await operating.Get<AuctionInfo[]>($"markets/{market.Id}/auctions")).ToDictionary(one => one.Status);

        var billed = $"auctions/{auctions[Phase.Settled].Id}";
        Assert.Equal(
            await File.ReadAllBytesAsync(Export, Cancellation), await operating.Send(HttpMethod.Get, $"{billed}/record"));
        Assert.Equal(
            [("home-00", 0.32m, 0, 1), ("home-01", 1.49m, 1, 0), ("home-02", 0.56m, 0, 4)],
            (await operating.Get<MemberBill[]>($"{billed}/bills"))
                .Select(bill => (bill.Name, bill.Total, bill.Corrections.Length, bill.MissingReadings)));

        Enrolment[] members =
        [
            .. (await operating.Get<MemberInfo[]>($"markets/{market.Id}/members"))
                .Select(member => new Enrolment(member.Id, member.Name, TokenOf(member.Name))),
        ];
        var village = new Village(operating, market.Id, members, Array.ConvertAll(members, member => exchange.As(member.Token)))
        {
            Auction = auctions[Phase.Bidding].Id,
        };
        Assert.Equal(1, (await village.Progress()).Rounds[0].Answers);
        Assert.Equal(3, (await village.Finish()).Members.Length);
        await File.WriteAllBytesAsync(exchange.Folder["auction.jsonl"], await village.Export(), Cancellation);
        Run.Done("audit", exchange.Folder["auction.jsonl"]);
    }

    private static string TokenOf(string holder) => $"clockx_{holder}".PadRight(50, '-');

    private static string Fixture(string name) => Repository.File($"tests/ClockExchange.Server.Tests/Formats/{name}");
}
