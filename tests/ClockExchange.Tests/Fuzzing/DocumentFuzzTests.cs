using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClockExchange.Tests.Fuzzing.Engine;
using ClockExchange.Tests.Series;

namespace ClockExchange.Tests.Fuzzing;

/// <summary>The replies of services, archives, and whole folders as init reads them.</summary>
[Collection<Alone>]
public sealed partial class DocumentFuzzTests
{
    private static readonly string Faults = Repository.File("tests/ClockExchange.Tests/Series/Faults");

    private static readonly string[] Json =
    [
        SampleReplies.ForecastSolar,
        """{"data": [{"start_timestamp": 1782036000000, "end_timestamp": 1782039600000, "marketprice": 80, "unit": "Eur/MWh"}]}""",
        """{"unix_seconds": [1782036000, 1782039600, 1782043200], "price": [80, null, -5], "unit": "EUR / MWh"}""",
        """
        {"currency": "SEK", "areaStates": [{"state": "Final"}], "multiAreaEntries": [
          {"deliveryStart": "2026-06-21T10:00:00Z", "deliveryEnd": "2026-06-21T11:00:00Z", "entryPerArea": {"SE3": 80}},
          {"deliveryStart": "2026-06-21T11:00:00Z", "deliveryEnd": "2026-06-21T12:00:00Z", "entryPerArea": {"SE3": 70}}]}
        """,
        """
        {"next": null, "results": [
          {"value_exc_vat": 20, "value_inc_vat": 21, "valid_from": "2026-06-21T10:30:00Z", "valid_to": "2026-06-21T11:00:00Z"},
          {"value_exc_vat": 10, "value_inc_vat": 10.5, "valid_from": "2026-06-21T10:00:00Z", "valid_to": "2026-06-21T10:30:00Z"}]}
        """,
        """
        {"utc_offset_seconds": 7200, "timezone": "Europe/Vienna", "hourly_units": {"time": "iso8601", "shortwave_radiation": "W/m²"},
         "hourly": {"time": ["2026-06-21T10:00", "2026-06-21T11:00", "2026-06-21T12:00"], "shortwave_radiation": [500, 600, 650]}}
        """,
        """
        {"forecasts": [{"pv_estimate": 1.5, "period_end": "2026-06-21T10:00:00.0000000Z", "period": "PT30M"},
          {"pv_estimate": 2, "period_end": "2026-06-21T10:30:00.0000000Z", "period": "PT30M"}]}
        """,
        """{"unit": "kWh", "values": [{"date": "2026-06-21 10:00:00", "value": 1}, {"date": "2026-06-21 11:00:00", "value": 2}]}""",
    ];

    private static readonly (string Text, string[] Flags)[] Xml =
        [(SampleReplies.Entsoe("A03"), []), (SampleReplies.GreenButton, ["--column", "import"])];

    [Fact]
    public Task Json_replies() => new Fuzzer("json").Run(800, random =>
        Series("reply.json", TreeMutator.Bytes(random, JsonNode.Parse(random.Pick(Json))!)));

    [Fact]
    public Task Xml_replies() => new Fuzzer("xml").Run(500, random =>
    {
        var (text, flags) = random.Pick(Xml);
        var bytes = random.OneIn(4)
            ? ByteMutator.Mutate(random, Encoding.UTF8.GetBytes(text))
            : Encoding.UTF8.GetBytes(TableMutator.Change(random, text, XmlValue(), _ => random.Next(3) switch
            {
                0 => random.OddText(),
                1 => random.Pick(
                    ["PT0M", "PT1S", "P1Y", "P99999999D", "-PT15M", "9999-12-31T23:00Z", "0001-01-01T00:00Z", "&x;"]),
                _ => random.OddNumber(900),
            }));
        return Series("reply.xml", bytes, flags);
    });

    [Fact]
    public Task Archives() => new Fuzzer("archive").Run(300, random =>
    {
        var isZip = random.OneIn(2);
        var packed = Pack(File.ReadAllBytes($"{Faults}/init-id-column/home.csv"), isZip);
        return Series(isZip ? "meter.zip" : "meter.csv.gz", ByteMutator.Mutate(random, packed), "--column", "kWh");
    });

    [Fact]
    public Task Folders()
    {
        string[] files = [.. Directory.GetFiles(Faults, "*.csv", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
        return new Fuzzer("init").Run(500, random =>
        {
            var text = TableMutator.Mutate(random, File.ReadAllText(random.Pick(files)));
            string[] flags = ["--time-zone", "Europe/Vienna", .. random.OneIn(2) ? ["--unit", "kWh"] : Array.Empty<string>()];
            return new("meter.csv", Encoding.UTF8.GetBytes(text), path =>
            {
                var folder = Path.GetDirectoryName(path)!;
                var isWritten = Verdict.IsDone(Run.Of(["init", folder, .. flags]), "init");

                // What init writes must open, whatever it was made from.
                Assert.True(
                    !isWritten || Run.Done("respond", Path.Combine(folder, "community.yaml"), "--prices", "0.2").Status == 0);
                return isWritten;
            });
        });
    }

    private static FuzzCase Series(string name, byte[] bytes, params string[] flags) => new(
        name, bytes, path => Verdict.IsDone(Run.Of(["series", path, "--time-zone", "Europe/Vienna", .. flags]), "series"));

    private static byte[] Pack(byte[] content, bool isZip)
    {
        using var packed = new MemoryStream();
        using (var archive = isZip ? new ZipArchive(packed, ZipArchiveMode.Create) : null)
        {
            var entry = archive?.CreateEntry("meter.csv");
            entry?.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(56);
            using var stream = entry?.Open() ?? new GZipStream(packed, CompressionLevel.Fastest);
            stream.Write(content);
        }

        return packed.ToArray();
    }

    [GeneratedRegex("(?<==')[^']*(?=')|(?<=>)[^<\n]+")]
    private static partial Regex XmlValue();
}
