using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Server.Audit;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Tests.Audit;

public sealed class AuditTests(AuditTests.Sample sample) : IClassFixture<AuditTests.Sample>
{
    public static TheoryData<string, string, string, string> Forgeries => new()
    {
        { "settled", "result.members.0.package.1", "0.5", "home-00: the package is not what its offers add up to" },
        { "settled", "result.members.1.shares", """[{"round":9,"weight":1}]""", "home-01: it did not answer round 9" },
        { "settled", "result.members.1.shares", """[{"round":0,"weight":1}]""", "it registered no plan alone" },
        { "settled", "result.members.1.shares", """[{"round":1,"weight":2},{"round":2,"weight":-1}]""", "not shares of 1" },
        { "settled", "result.members.2.shares", """[{"round":1,"weight":0.5},{"round":2,"weight":0.5}]""", "accepts none" },
        { "settled", "result.members.1.shares", "[]", "none of its offers" },
        { "settled", "result.members.1.name", "\"other\"", "not one for each member" },
        { "settled", "result.members.0.payment", "9", "home-00: the payment is not" },
        { "settled", "result.members.0.payment", "9", "but the grid costs" },
        { "settled", "result.members.0.localFee", "9", "the local fee or the import charge" },
        { "settled", "result.external.cost", "9", "the trade with the grid" },
        { "settled", "result.prices.0", "0.123", "the clearing prices are not those" },
        { "settled", "result.members.0.package", "[]", "does not fit the auction" },
        { "settled", "charges.0.fee", "7", "the bills do not add up" },
        { "settled", "charges.0.localFee", "7", "more than a cent" },
        { "metered", "meters.0.difference", "7", "not billed at the member's tariff" },
        { "answered", "answers.0.package.0", "6", "outside the limits" },
        { "answered", "answers.0.package.0", "0.123", "not the sum of the answers" },
        { "answered", "answers.0", "null", "does not fit the auction" },
        { "announced", "prices.0", "0.31", "not within the grid's" },
        { "announced", "round", "2", "out of turn" },
        { "opened", "format", "2", "does not open an auction in format 1" },
    };

    public static TheoryData<string, string, string, string> SharingForgeries => new()
    {
        { "shared", "bills.0.lines.sharedBought", "9", "home-00: the shared kWh are not those of the key" },
        { "shared", "readings.1.export.0", "7", "the shared kWh are not those of the key" },
        { "shared", "readings.0.import.0", "-1", "negative reading" },
        { "shared", "readings.0.tariff.import.0", "0.9", "another tariff" },
        { "shared", "bills.0.lines.purchases", "7", "and not to 0" },
        { "shared", "bills.0.lines.localFee", "7", "home-00 pays more than its supplier would charge" },
        { "shared", "bills.1.lines.supplier", "-7", "home-01: a line of the bill does not follow" },
        { "shared", "readings.0.import", "[]", "does not fit the auction" },
        { "settled", "result.hedge.package.0", "123", "(hedge): the package is outside its limits" },
        { "opened", "sharing.hedge", "null", "not the sum of the answers" },
        { "registered", "byExchange", "true", "out of turn" },
    };

    public static TheoryData<string, string, string, string> NetworkForgeries => new()
    {
        { "settled", "result.members.0.network.prices.0", "0.5", "home-00: its network prices are not those that it was asked at" },
        { "settled", "result.members.1.network.prices.0", "0.5", "home-00 and home-01 are at the same place" },
        { "settled", "result.members.0.network.meter.0", "0.123", "home-00: its meter is not what its offers add up to" },
        { "settled", "result.members.0.network.charge", "9", "home-00: its charge is not" },
        { "settled", "result.members.2.network.refund", "9", "goes back to the members" },
        { "settled", "result.members.2.network.refund", "9", "home-02: the balance of its charge and refund is missing" },
        { "settled", "result.members.2.network", "null", "leaves the network out" },
        { "settled", "result.network.leastVoltage", "0.5", "not those of the awarded meters" },
        { "settled", "result.status", "\"overloaded\"", "not those of the awarded meters" },
        { "opened", "network.limits.groups.0.limit", "0.1", "not those of the awarded meters" },
        { "opened", "network.feeder.gzip", "\"AAAA\"", "lanes.json" },
        { "opened", "network.places.0.bus", "\"77\"", "bus 77" },
        { "announced", "networkPrices", "null", "its network prices are not one list for each member" },
    };

    [Theory]
    [MemberData(nameof(NetworkForgeries))]
    public void So_is_one_in_the_prices_or_the_flow_of_a_network(string kind, string path, string value, string finding) =>
        AssertFails(Forge(Sample.Parse(sample.NetworkText), kind, path, value), finding);

    [Theory]
    [MemberData(nameof(Forgeries))]
    public void A_forgery_is_found_even_with_its_hashes_renewed(string kind, string path, string value, string finding) =>
        AssertFails(Forge(sample.Entries(), kind, path, value), finding);

    [Theory]
    [MemberData(nameof(SharingForgeries))]
    public void So_is_one_in_the_key_or_the_books_of_a_shared_day(string kind, string path, string value, string finding) =>
        AssertFails(Forge(Sample.Parse(sample.SharedText), kind, path, value), finding);

    [Fact]
    public void An_answer_that_counts_twice_is_found()
    {
        var entries = sample.Entries();
        var first = entries.FindIndex(entry => (string?)entry["kind"] == "answered");
        entries.Insert(first, entries[first]);
        AssertFails(Rechain(entries), $"entry {first + 2} does not fit the auction: it is repeated");
    }

    [Fact]
    public void A_record_that_was_changed_or_cut_is_not_whole()
    {
        var lines = sample.Text.Split('\n')[..^1];
        AssertFails(sample.Text.Replace("home-01", "home-09", StringComparison.Ordinal), "entry 1 does not match its hash");
        AssertFails(string.Join('\n', lines.Where((_, i) => i != 5)), "entry 5 is missing");
        AssertFails(string.Join('\n', lines[..^1]), $"entry {lines.Length - 1} of {lines.Length - 1} is missing");
        AssertFails(sample.Text[..^20], $"line {lines.Length} is cut short");
    }

    [Fact]
    public void A_receipt_shows_that_a_record_was_rewritten()
    {
        var entries = sample.Entries();
        Assert.Equal(0, Audit(Rechain(entries), "--hash", sample.Receipt.Hash).Status);
        entries[0]["at"] = "2026-01-01T00:00:00+00:00";
        Assert.Equal(0, Audit(Rechain(entries)).Status);
        AssertFails(Rechain(entries), "no entry has the hash", "--hash", sample.Receipt.Hash);
    }

    [Fact]
    public void An_export_passes_however_it_was_saved_and_other_files_are_refused()
    {
        var report = JsonElement.Parse(
            Audit("\uFEFF" + sample.Text.Replace("\n", "\r\n\r\n", StringComparison.Ordinal), "--json").Output);
        Assert.Equal(["passed", "passed", "passed"], report.Items("checks").Select(check => check.Text("status")));
        Assert.Equal(9, report.Number("answers"));
        Audit("").AssertRefused("auction.jsonl:1", "no exported auction");
        Audit("name,kWh\n").AssertRefused("no exported auction");
        Audit("""{"format":2,"entries":0,"hash":""}""").AssertRefused("format 2");
    }

    private static string Forge(List<JsonNode> entries, string kind, string path, string value)
    {
        var steps = path.Split('.');
        var node = steps[..^1].Aggregate(
            entries.First(entry => (string?)entry["kind"] == kind),
            (parent, step) => int.TryParse(step, out var i) ? parent[i]! : parent[step]!);
        _ = int.TryParse(steps[^1], out var index)
            ? node[index] = JsonNode.Parse(value)
            : node[steps[^1]] = JsonNode.Parse(value);
        return Rechain(entries);
    }

    private static void AssertFails(string text, string finding, params string[] flags)
    {
        var run = Audit(text, flags);
        Assert.Contains(finding, run.Output, StringComparison.Ordinal);
        Assert.Equal(1, run.Status);
    }

    private static Run Audit(string text, params string[] flags)
    {
        using var folder = new TempFolder();
        return Run.Of(["audit", folder.Write("auction.jsonl", text), .. flags]);
    }

    private static string Rechain(List<JsonNode> entries)
    {
        var (head, lines) = (Chain.Start, new StringBuilder());
        foreach (var entry in entries)
        {
            (head, var content) = Chain.Link(head, entry.Deserialize<Entry>(Wire.Strict)!);
            lines.AppendLine(Invariant(
                $$"""{"entry":{{head.Entry}},"hash":"{{head.Hash}}","content":{{Encoding.UTF8.GetString(content)}}}"""));
        }

        return Invariant($$"""{"format":1,"entries":{{head.Entry}},"hash":"{{head.Hash}}"}{{"\n"}}{{lines}}""");
    }

    public sealed class Sample : IAsyncLifetime
    {
        public string Text { get; private set; } = "";

        internal Receipt Receipt { get; private set; } = Chain.Start;

        /// <summary>The record of an auction under firm, with a hedge and a missing reading.</summary>
        public string SharedText { get; private set; } = "";

        public string NetworkText { get; private set; } = "";

        public static List<JsonNode> Parse(string text) =>
            [.. RecordFile.Read(Encoding.UTF8.GetBytes(text)).Entries.Select(entry => JsonNode.Parse(entry.Content)!)];

        public List<JsonNode> Entries() => Parse(Text);

        public async ValueTask InitializeAsync()
        {
            await using var exchange = await Exchange.Start();
            var village =
                await (await Village.Found(exchange, Village.Settings with { Rule = "auto", LocalFee = [0.02] })).Start();
            await Task.WhenAll(
                village.Register(0), village.Register(1), village.Register(2, Village.Limits with { AcceptsMixes = false }));
            Receipt = await village.Answer(0, 1);
            await village.Finish();
            await village.Read(0, 1, 2, 3, null);
            Text = Encoding.UTF8.GetString(await village.Export());

            var firm = await Village.Found(exchange, Village.Firm with { Rule = "auto", LocalFee = [0.02] });
            await firm.ReadDay(Village.Day.AddDays(-3), [1, 2, 3, 4], [-1, -3, 0, 0], [1, 1, 1, 1]);
            await firm.ReadDay(Village.Day.AddDays(-2), [2, 2, 1, 4], [-4, -1, 0, 1], [1, 1, 1, 1]);
            await (await firm.Open()).Finish();
            await firm.ReadDay(Village.Day, [3, 1, -2, 0], [-2, -4, 1, 1]);
            SharedText = Encoding.UTF8.GetString(await firm.Export());

            var crowded = await (await Networks.Lanes.Crowded(exchange)).Open();
            await crowded.Finish();
            NetworkText = Encoding.UTF8.GetString(await crowded.Export());
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
