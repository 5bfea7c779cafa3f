using System.Text;
using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Retention;

public sealed class MemberDataTests(Stores stores)
{
    private static readonly MemberSettings Zoe =
        new("Zoe Quist", Meters: ["AT0099887766", "AT0099887755"], MeterOnly: false, Address: "Lindenweg 7");

    private readonly FakeTimeProvider time = new(new(2026, 7, 2, 9, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task A_member_downloads_its_settings_readings_statements_and_answers()
    {
        await using var exchange = await Start(time);
        var village = await Billed(exchange);
        var files = Zips.Texts(await village[0].Send(HttpMethod.Get, "me/data"));

        var auction = $"auctions/2026-06-21-{village.Auction}.json";
        Assert.Equal(["member.json", "readings.csv", "statements/2026-06.json", "statements/2026-06.pdf", auction], files.Keys);
        Assert.Equal("Lindenweg 7", JsonElement.Parse(files["member.json"]).GetProperty("member").Text("address"));
        Assert.Contains("2026-06-21T06:00:00+02:00,AT0099887766,import,measured,3,\n", files["readings.csv"], StringComparison.Ordinal);
        Assert.Equivalent(
            await village.Statement(0), JsonElement.Parse(files[auction]).GetProperty("bidding").Deserialize<Statement>(Wire.Strict));
        Assert.Equal(["member.json", "readings.csv"], Zips.Texts(await village[0].Send(HttpMethod.Get, "me/data?period=2025")).Keys);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task One_who_has_left_becomes_anonymous_and_no_amount_changes(bool onPostgres)
    {
        var postgres = onPostgres ? await stores.NewDatabase() : null;
        await using var exchange = await Start(services => services.AddSingleton<TimeProvider>(time), postgres);
        var village = await Billed(exchange);
        var market = $"markets/{village.Market}";
        Task<MemberInfo> Anonymise(bool statements) =>
            village.Operator.Post<MemberInfo>($"{market}/members/{village.Members[0].Id}/anonymisation", new Anonymisation(statements));
        async Task<string> Text(string route) => Encoding.UTF8.GetString(await village.Operator.Send(HttpMethod.Get, route));
        await Refused(Refusal.Invalid, "still a member", Anonymise(false));
        await village.Change(0, Zoe with { Until = new(2026, 6, 30) });
        var issued = await Text($"{market}/statements/2026-06");

        var name = (await Anonymise(false)).Name;
        Assert.Equal(issued, await Text($"{market}/statements/2026-06"));
        await Refused(Refusal.Unauthenticated, "valid token", village[0].Get<Identity>("me"));
        foreach (var route in new[] { $"{market}/members", $"{market}/overview/2026", village.Route, $"{village.Route}/bills" })
        {
            Assert.Contains(name, await Text(route), StringComparison.Ordinal);
            Assert.DoesNotMatch("Zoe|Lindenweg|AT00998877", await Text(route));
        }

        // Saving the market and a late zero have June worked out again, with the estimate for the meter that fell silent.
        await village.ReadDay(new(2026, 6, 1), null, [0, 0, 0, 0]);
        await village.Operator.Put<MarketInfo>(market, Village.Firm);
        var july = await village.Operator.Get<MonthStatements>($"{market}/statements/2026-07");
        Assert.All(july.Members, statement => Assert.Empty(statement.Corrections));

        await Anonymise(true);
        Assert.Equal(
            JsonSerializer.Deserialize<MonthStatements>(issued, Wire.Strict)!.Members.Select(each => (each.Number, each.Lines)),
            (await village.Operator.Get<MonthStatements>($"{market}/statements/2026-06")).Members.Select(each => (each.Number, each.Lines)));
        Assert.DoesNotMatch("Zoe|Lindenweg|AT00998877", await Text($"{market}/statements/2026-06"));

        exchange.ArchiveAfterDays = 1;
        await exchange.Restart(() => time.Advance(TimeSpan.FromDays(2)));
        await exchange.Tidy();
        Assert.Contains(name, await Text($"{village.Route}/bills"), StringComparison.Ordinal);
        await exchange.Restart(() => Assert.All(
            Directory.GetFiles(exchange.Folder["data"]),
            file => Assert.DoesNotMatch("Zoe Quist|Lindenweg|AT00998877", File.ReadAllText(file, Encoding.Latin1))));
        Run.Done("audit", Assert.Single(Directory.GetFiles(exchange.Folder["data"], "*.gz", SearchOption.AllDirectories)));
    }

    /// <summary>June is issued, with one auction. The first member's meters send nothing after its day.</summary>
    private static async Task<Village> Billed(Exchange exchange)
    {
        var village = await Village.Found(exchange, Village.Firm);
        await village.Change(0, Zoe);
        await (await village.Open()).Finish();
        var hours = Enumerable.Range(0, 24).Select(hour => Invariant($"2026-06-21 {hour:D2}:00,0.5,0.25\n"));
        await exchange.Upload<MeterFileReport>(
            $"markets/{village.Market}/meter-files",
            Encoding.UTF8.GetBytes($"time,AT0099887766 import kWh,AT0099887755 import kWh\n{string.Concat(hours)}"));
        await village.ReadDay(Village.Day, null, [-7, -9, 0, 0], [1, 2, 3, 4]);
        await village.ReadDay(Village.Day.AddDays(4), null, [-7, -9, 0, 0], [1, 2, 3, 4]);
        await village.Operator.Post<MonthStatements>($"markets/{village.Market}/statements/2026-06");
        return village;
    }
}
