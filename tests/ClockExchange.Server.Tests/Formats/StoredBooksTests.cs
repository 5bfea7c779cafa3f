using System.Net.Http.Json;
using ClockExchange.Server.Hosting;
using ClockExchange.Server.Storage;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Formats;

/// <summary>
/// The first database with readings, statements, a packed record and an archived one, and that one's file. They never change. On each
/// of two days the grid operator allocated 3 kWh each to Anna and Ben, who pay 0.30 for them. Cem gets that less a fee of 0.01.
/// </summary>
public sealed class StoredBooksTests(Stores stores)
{
    private const string Folder = "tests/ClockExchange.Server.Tests/Formats";
    private const string CemsInvitation = "SjvSSKE0rSO1xp-DCN9P_V7643Ygmd7EipretUn1tvg";

    private static readonly string Archive = Repository.File($"{Folder}/archive-format-1.jsonl.gz");

    [Fact]
    public void An_archive_of_format_1_passes_the_audit_unless_it_is_cut_short()
    {
        Assert.Contains("4 rounds, 8 answers; last hash 21bca672b301d2df", Run.Done("audit", Archive).Output, StringComparison.Ordinal);

        using var folder = new TempFolder();
        File.WriteAllBytes(folder["cut.jsonl.gz"], File.ReadAllBytes(Archive)[..^300]);
        Assert.Equal(1, Run.Of("audit", folder["cut.jsonl.gz"]).Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_database_of_format_2_opens_whole(bool onPostgres)
    {
        var postgres = onPostgres ? await stores.NewDatabase() : null;
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 12, 25, 9, 0, 0, TimeSpan.Zero)));
        var token = "";
        await exchange.Restart(async () =>
        {
            var data = exchange.Folder["data"];
            Array.ForEach(Directory.GetFiles(data), File.Delete);
            File.Copy(Repository.File($"{Folder}/exchange-format-2.db"), Path.Combine(data, SqliteDatabase.FileName));
            token = await DataFolder.NewOperatorToken(data);
            if ((exchange.Postgres = postgres) is not null)
            {
                await DataFolder.MoveTo(data, postgres!, Cancellation);
            }
        });

        var operating = exchange.As(token);
        var market = $"markets/{Assert.Single(await operating.Get<MarketInfo[]>("markets")).Id}";
        var issued = (await operating.Get<MonthStatements>($"{market}/statements/2026-06")).Members;
        Assert.Equal(
            [(1, "Anna", 1.80m, 0.30m), (2, "Ben", 1.80m, 0.30m), (3, "Cem", -3.48m, 0m)],
            issued.Select(each => (each.Number!.Value, each.Name, each.Due, each.Vat)));
        var auctions = await operating.Get<AuctionInfo[]>($"{market}/auctions");
        Assert.Equal([false, true], auctions.Select(auction => auction.IsArchived));
        await Assert.AllAsync(auctions, async auction => Assert.Equal(
            [("Anna", 0.90m), ("Ben", 0.90m), ("Cem", -1.74m)],
            (await operating.Get<MemberBill[]>($"auctions/{auction.Id}/bills")).Select(bill => (bill.Name, bill.Due!.Value))));
        await File.WriteAllBytesAsync(
            exchange.Folder["auction.jsonl"], await operating.Send(HttpMethod.Get, $"auctions/{auctions[0].Id}/record"), Cancellation);
        Run.Done("audit", exchange.Folder["auction.jsonl"]);

        // Deleting readings has every later day worked out again, from what is stored.
        await operating.Send(HttpMethod.Delete, $"{market}/members/{issued[0].Member}/readings/2026-05");
        Assert.All((await operating.Get<MonthStatements>($"{market}/statements/2026-07")).Members, each => Assert.Empty(each.Corrections));
        Assert.Equal(ReadingState.Unmeasured, (await operating.Get<ReadingCalendar>($"{market}/calendar/2026-06")).Members[0].Days[20]);

        using var accepted = await exchange.Http.PostAsJsonAsync("invitations", new InvitationCode(CemsInvitation), Cancellation);
        Assert.Equal("Cem", (await accepted.Content.ReadFromJsonAsync<Enrolment>(Wire.Strict, Cancellation))!.Name);
    }
}
