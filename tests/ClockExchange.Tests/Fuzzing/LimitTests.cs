using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Series;
using ClockExchange.Tests.Series;

namespace ClockExchange.Tests.Fuzzing;

/// <summary>The limits that the manual states, at their edge and one step past it.</summary>
public sealed class LimitTests : SeriesTest
{
    private const string Grid = "format: 1\ngrid: {import: 0.3, export: 0.1}\n";
    private const string Dated = Grid + "start: 2026-06-21\ntimeZone: UTC\nslot: 12h\n";
    private const string Hours = "2026-06-21 00:00,1~2026-06-21 01:00,2";

    [Fact]
    public void Slots_of_a_scenario() => Edge(10_000, "10000", count => Respond($"{Grid}slots: {count}\n{Member()}"));

    [Fact]
    public void Slots_of_an_instance() => Edge(10_000, "limit of 10000", count => Respond(
        $$$"""{"a": {"type": "ProsumerConsumer", "consumption": [{{{List(count)}}}], "oppcprice": [{{{List(count)}}}]}}""",
        "a.json"));

    [Fact]
    public void Length_of_a_name() => Edge(200, "200 characters", length => Respond(Dated + Member(new('a', length))));

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    public void Size_of_a_number(string sign) =>
        Edge(1_000_000_000, "1000000000", size => Respond(Dated + Member(worth: $"{sign}{size}")));

    [Fact]
    public void Devices_of_a_household() => Edge(100, "at most 100 devices", count =>
        Respond($"{Dated}members: [{{name: a, devices: [{List(count, "{type: load, profile: 1}")}]}}]"));

    [Theory]
    [InlineData(1_000_000, 1)]
    [InlineData(2000, 10_000)]
    public void Members_and_their_volumes(int most, int products)
    {
        var names = new MemberNames(new("a.yaml"));
        for (var i = 0; i < most; i++)
        {
            names.Claim($"{i}", i, products);
        }

        Assert.Contains("past the limit", Assert.Throws<InputException>(() => names.Claim("more", 1, products)).Message);
    }

    [Fact]
    public void A_small_file_cannot_ask_for_more_volumes_than_the_limit() => Respond(
        $"{Grid}slots: 10000\nmembers:"
        + string.Concat(Enumerable.Range(0, 2001).Select(i => $"\n- {{name: m{i}, type: consumer, most: 1, worth: 1}}")))
        .AssertRefused("20000000 members times products");

    [Theory]
    [InlineData("energy", "2001", "10000", "20000000 members times products")]
    [InlineData("flexibility", "1001", "10000", "20000000 members times products")]
    [InlineData("energy", "1000000", "20", "512 MiB")]
    public void No_market_is_generated_that_could_not_be_read(string market, string members, string slots, string limit) =>
        Run.Of("generate", "--market", market, "--members", members, "--slots", slots).AssertRefused(limit);

    [Theory]
    [InlineData(1, 30_000)]
    [InlineData(24, 3000)]
    [InlineData(500, 200)]
    public void The_size_of_a_generated_market_is_foreseen(int slots, int members)
    {
        Func<int, int, long, IEnumerable<MappingEntry>>[] markets = [InstanceGenerator.Energy, InstanceGenerator.Flexibility];
        foreach (var draw in markets)
        {
            using var text = new StringWriter();
            InstanceWriter.Write(text, draw(slots, members, 9));
            Assert.InRange(
                InstanceWriter.Size(count => draw(slots, count, 0), members) / text.GetStringBuilder().Length, 1, 1.03);
        }
    }

    [Theory]
    [InlineData("a.yaml")]
    [InlineData("a.json")]
    public void Nesting(string name)
    {
        Run Nested(int depth) => Respond($"{{\"name\": {new string('[', depth)}{new string(']', depth)}}}", name);

        Assert.DoesNotContain("nesting", Nested(32).Error);
        Nested(33).AssertRefused("deeper than the limit of 32");
    }

    [Fact]
    public void Values_that_aliases_stand_for()
    {
        // The mapping, three keys and two lists are 6 values, and 'a' is 1000 each time.
        string Swollen(int more) => $"a: &a [{List(999, "x")}]\nb: [{List(4998, "*a")}]\nc: [{List(994 + more, "x")}]";

        Assert.Equal(3, YamlTree.Read("a.yaml", Swollen(0)).Entries.Count);
        Respond(Swollen(1)).AssertRefused("limit of 5000000 values");
    }

    [Fact]
    public void Values_in_one_entry_of_JSON() =>
        Respond($"{{\"a\": [{List(5_000_000, "null")}]}}", "a.json").AssertRefused("limit of 5000000 values");

    [Theory]
    [InlineData("a.yaml", 64)]
    [InlineData("a.json", 512)]
    public void Bytes_of_a_market(string name, int mebibytes) =>
        Run.Of("clear", PastTheLimit(name, mebibytes)).AssertRefused($"limit of {mebibytes} MiB");

    [Fact]
    public void Bytes_of_a_series() => Run.Of("series", PastTheLimit("a.csv", 512)).AssertRefused("limit of 512 MiB");

    [Fact]
    public void Bytes_of_saved_learning() =>
        Run.Of(
            "clear", Repository.File("examples/market.json"), "--rule", "mlcce", "--load-learning", PastTheLimit("a.json", 512))
            .AssertRefused("limit of 512 MiB");

    [Fact]
    public void Bytes_of_an_audit_export() => Run.Of("audit", PastTheLimit("a.jsonl", 2000)).AssertRefused("limit of 2000 MiB");

    [Fact]
    public void Unzipped_bytes_of_a_workbook()
    {
        var parts = Xlsx.Parts(string.Concat(
            "time,kWh~2026-06-21 00:00,1~2026-06-21 01:00,2".Split('~')
                .Select(row => Xlsx.Row([.. row.Split(',').Select(Xlsx.Text)]))));
        File.WriteAllBytes(Folder["a.xlsx"], Xlsx.Zip(parts));
        TimeSeries Within(int bytes) => new SeriesCache(new() { UnzippedBytes = bytes }).Read(Folder["a.xlsx"], new());
        var size = parts.Sum(part => part.Xml.Length);

        Assert.Equal([1, 2], Within(size).Intervals().Select(interval => interval.Value));
        Assert.Contains("unzipped", Assert.Throws<InputException>(() => Within(size - 1)).Message);
    }

    [Fact]
    public void Columns_of_a_series() => Edge(16_384, "limit of 16,384 columns", count =>
        Try($"time,kWh,{List(count - 2, "note")}~{Hours}", "--column kWh"));

    [Fact]
    public void Rows_above_the_data() =>
        Edge(199, "first 200 rows", count => Try(Rows(count - 1, _ => "A note") + $"~time,kWh~{Hours}"));

    [Fact]
    public void A_gap_in_a_series() => Edge(350_000, "lines 3 and 4 are further apart", missing =>
        Try(Invariant($"time,kWh~{Hours}~{new DateTime(2026, 6, 21).AddHours(2 + missing):s},3"), "--day 2026-06-21"));

    [Fact]
    public void Days_of_a_run()
    {
        var path = Folder.Write("a.yaml", Dated + Member());

        Run.Of("clear", path, "--days", "3661").AssertRefused("--days", "3660");
        Run.Of("clear", path, "--to", "2036-06-28").AssertRefused("limit of 3660 days");
    }

    private static void Edge(int limit, string refusal, Func<int, Run> run)
    {
        var at = run(limit);
        Assert.True(at.Status == 0, at.Error);
        run(limit + 1).AssertRefused(refusal);
    }

    private static string List(int count, string item = "1") => string.Join(',', Enumerable.Repeat(item, count));

    private static string Member(string name = "a", string worth = "1") =>
        $"members: [{{name: {name}, type: consumer, most: 1, worth: {worth}}}]";

    private Run Respond(string text, string name = "a.yaml") => Run.Of("respond", Folder.Write(name, text), "--prices", "0.2");

    /// <summary>A file of one byte too many. It is sparse, and so takes no room.</summary>
    private string PastTheLimit(string name, int mebibytes)
    {
        using var file = File.Create(Folder[name]);
        file.Write("name: a"u8);
        file.Position = (long)mebibytes << 20;
        file.WriteByte((byte)'\n');
        return Folder[name];
    }
}
