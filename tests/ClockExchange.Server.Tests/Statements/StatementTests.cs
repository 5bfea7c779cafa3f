using System.Diagnostics;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Statements;

/// <summary>The grid charges 0.30 and pays 0.10.</summary>
public sealed class StatementTests(Stores stores)
{
    private static readonly DateOnly June30 = new(2026, 6, 30);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Issued_statements_have_gapless_numbers_never_change_and_are_corrected_once_on_the_next(bool onPostgres)
    {
        await using var exchange = await Start(onPostgres ? await stores.NewDatabase() : null);
        var village = await Village.Found(exchange, Village.Firm with { LocalFee = [0.02], Vat = 0.2 });
        await village.Change(2, new("home-02", Until: June30));
        await village.ReadDay(June30, [10, 0, 0, 0], [-30, 0, 0, 0]);
        var preview = await Read(village, "2026-06");
        Assert.All(preview.Members, statement => Assert.Null(statement.Number));

        var june = (await Task.WhenAll(Issue(village, "2026-06"), Issue(village, "2026-06")))[0];
        Assert.Equal(
            [(1, 1.20m, 0.20m, 1.80m, 0), (2, -1.00m, 0m, 0m, 0), (3, 0m, 0m, 0m, 4)],
            june.Members.Select(each => (each.Number!.Value, each.Due, each.Vat, each.Saving, each.Metering.MissingReadings)));

        // The reading of one who has left comes late, and turns the surplus into a shortage. Prices change too.
        await village.ReadDay(June30, null, null, [50, 0, 0, 0]);
        await village.Operator.Put<MarketInfo>($"markets/{village.Market}", Village.Firm with { Grid = new([0.50], [0.20]) });
        await village.ReadDay(June30.AddDays(1), [1, 0, 0, 0], [-2, 0, 0, 0]);
        await village.ReadDay(June30.AddDays(40), [1, 0, 0, 0], [-2, 0, 0, 0]);
        var july = await Issue(village, "2026-07");
        var august = await Issue(village, "2026-08");

        Assert.Equivalent(june, await Issue(village, "2026-06"), strict: true);
        Assert.Equal(
            [("2026-06", -5, 0.30m, 0.05m), ("2026-06", 0, -7.40m, 0m), ("2026-06", 25, 7.50m, 1.25m)],
            july.Members.Select(each => Assert.Single(each.Corrections))
                .Select(each => (each.Month, Math.Round(each.SharedBought, 9), each.Due, each.Vat)));
        Assert.Equal([0.50m, -7.60m, 7.50m], july.Members.Select(each => each.Due));
        Assert.All(august.Members, each => Assert.Empty(each.Corrections));
        Assert.Equal([4, 5, 6, 7, 8], july.Members.Concat(august.Members).Select(each => each.Number!.Value));
        Assert.Equal([6, 3], (await village[2].Get<MonthlyStatement[]>("me/statements")).Select(each => each.Number!.Value));
        await Refused(Refusal.NotFound, "no such statement", village[2].Get<MonthlyStatement>("me/statements/2026-08"));
    }

    [Fact]
    public async Task The_guarantee_applies_to_the_month_and_a_day_under_tariff_is_left_to_its_auction()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Village.Firm with { Rounds = 1 }, size: 2);
        await village.Open();
        await Task.WhenAll(village.Answer(0, 1, 5, 0, 0, 0), village.Answer(1, 1, -5, 0, 0, 0));
        await village.Query(0, after: 1);

        // The first takes none of the 5 kWh that it bought at 0.20, when they are worth 0.10. The next day it gains 2.00.
        await village.ReadDay(Village.Day, [0, 0, 0, 0], [-5, 0, 0, 0]);
        await village.ReadDay(Village.Day.AddDays(1), [10, 0, 0, 0], [-20, 0, 0, 0]);
        await village.Operator.Put<MarketInfo>($"markets/{village.Market}", Village.Settings);
        await (await village.Open(Village.Day.AddDays(2))).Finish();
        await village.Read(0, 9, 9, 9, 9);

        var month = await Read(village, "2026-06");
        Assert.Equal([(1.50m, 1.50m), (-1.50m, 0.50m)], month.Members.Select(each => (each.Due, each.Saving)));
        Assert.Equal([Village.Day.AddDays(2)], month.DaysBilledByAuction);
        var day = await village[0].Get<Overview>("me/overview/2026-06-21");
        Assert.Equal((0m, 0m), (day.Total.Due, day.Total.Saving));
    }

    [Fact]
    public async Task A_membership_that_ends_earlier_than_billed_is_corrected_however_old_its_month()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Village.Firm, size: 2);
        foreach (var month in new[] { 1, 2, 3, 4, 5 })
        {
            await village.ReadDay(new(2026, month, 20), [10, 0, 0, 0], [-30, 0, 0, 0]);
            await Issue(village, Invariant($"2026-{month:D2}"));
        }

        await village.Change(1, new("renamed", new([0.40], [0.05])));
        Assert.All((await Read(village, "2026-06")).Members, each => Assert.Empty(each.Corrections));
        await Refused(Refusal.Late, "statements for 2026-02 have been issued", village.Start(new(2026, 2, 2)));

        await village.Change(0, new("home-00", Until: new(2026, 3, 10)));
        var corrections = (await Issue(village, "2026-06")).Members[0].Corrections;
        Assert.Equal(
            [("2026-03", -10), ("2026-04", -10), ("2026-05", -10)], corrections.Select(each => (each.Month, Math.Round(each.SharedBought))));
        Assert.All((await Read(village, "2026-07")).Members, each => Assert.Empty(each.Corrections));
    }

    [Fact]
    public async Task A_month_that_has_not_ended_or_has_no_readings_is_not_issued()
    {
        await using var exchange = await Start(new FakeTimeProvider(new(2026, 6, 30, 21, 0, 0, TimeSpan.Zero)));
        var village = await Village.Found(exchange, Village.Firm);
        await village.ReadDay(Village.Day, [1, 0, 0, 0]);
        await Refused(Refusal.Invalid, "2026-06 has not ended", Issue(village, "2026-06"));
        await Refused(Refusal.Invalid, "nothing to issue", Issue(village, "2026-05"));
        await Refused(Refusal.Invalid, "such as 2026-06", Read(village, "06-2026"));
        Assert.Equal(3, (await Read(village, "2026-05")).Members.Length);
    }

    [Fact]
    public async Task Names_stay_text_in_the_table_and_the_pdf()
    {
        const string Odd = "=1+1; \"Łódź\" (Ωμέγα) \\ endobj";
        await using var exchange = await Start();
        var market = Village.Firm with { Vat = 0.2, Language = Language.De, Issuer = "Dorfplatz 1\n1234 Grünau" };
        var village = await Village.Found(exchange, market with { LocalFee = [0.02] }, size: 2);
        await village.Change(0, new(Odd, Meters: ["AT0030000000000000000000000000001"], Address: "@Hang 3\n1234 Grünau"));
        await village.Change(1, new(new string('Ж', ServerLimits.NameLength)));
        await village.ReadDay(June30, [10_000.5, 0, 0, null], [-30_000, 0, 0, 0]);
        await Issue(village, "2026-06");
        Task<byte[]> Get(string rest) =>
            village.Operator.Send(HttpMethod.Get, $"markets/{village.Market}/statements/2026-06/{rest}");

        var german = Encoding.UTF8.GetString(await Get("csv")).Split("\r\n");
        Assert.StartsWith("\uFEFFNummer;Datum;Monat;Name;", german[0], StringComparison.Ordinal);
        Assert.Contains(
            ";\"'=1+1; \"\"Łódź\"\" (Ωμέγα) \\ endobj\";\"'@Hang 3, 1234 Grünau\";", german[1], StringComparison.Ordinal);
        Assert.EndsWith(";1000,05;200,01;1200,06;EUR;1800,09;1", german[1], StringComparison.Ordinal);
        Assert.Contains(",-1000.05,EUR,", Encoding.UTF8.GetString(await Get("csv?language=en")), StringComparison.Ordinal);

        var all = await TextOf(exchange, "statements-de", await Get("pdf"));
        Assert.All([Odd, "Abrechnung für Juni 2026", "1.200,06", "Ihr Guthaben"], text => Assert.Contains(text, all));
        Assert.Equal(ServerLimits.NameLength, all.Count(letter => letter == 'Ж'));
        var own = await TextOf(
            exchange, "statement-en", await village[1].Send(HttpMethod.Get, "me/statements/2026-06/pdf?language=en"));
        Assert.Contains("No. 2, issued on", own, StringComparison.Ordinal);
        Assert.DoesNotContain("endobj", own, StringComparison.Ordinal);
    }

    private static Task<MonthStatements> Read(Village village, string month) =>
        village.Operator.Get<MonthStatements>($"markets/{village.Market}/statements/{month}");

    private static Task<MonthStatements> Issue(Village village, string month) =>
        village.Operator.Post<MonthStatements>($"markets/{village.Market}/statements/{month}");

    /// <summary>With CLOCKX_SCREENSHOTS set to a folder, the PDF is kept there.</summary>
    private static async Task<string> TextOf(Exchange exchange, string name, byte[] pdf)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("CLOCKX_SCREENSHOTS") ?? exchange.Folder.Root, $"{name}.pdf");
        await File.WriteAllBytesAsync(path, pdf, Cancellation);
        using var reader = Process.Start(new ProcessStartInfo(ClockxProcess.Installed("pdftotext"), ["-enc", "UTF-8", path, "-"])
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        })!;
        return await reader.StandardOutput.ReadToEndAsync(Cancellation);
    }
}
