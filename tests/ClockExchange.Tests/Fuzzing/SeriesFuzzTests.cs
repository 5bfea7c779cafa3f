using System.Text;
using System.Text.RegularExpressions;
using ClockExchange.Tests.Fuzzing.Engine;
using ClockExchange.Tests.Series;

namespace ClockExchange.Tests.Fuzzing;

[Collection<Alone>]
public sealed partial class SeriesFuzzTests : SeriesTest
{
    private static readonly string HalfHours = Cells(48, i => $"{i}.5");

    /// <summary>One file of each layout, with the flags that it needs.</summary>
    private static readonly (string Text, string Flags)[] Tables =
    [
        (File.ReadAllText(Repository.File("examples/meter.csv")), "--column import"),
        (string.Join('~', File.ReadLines(Repository.File("examples/street/week.csv")).Take(30)), "--column spot"),
        ("day" + Cells(24, i => $"{i:00}:00") + Rows(3, day => $"2026-10-2{4 + day}" + Cells(24, i => $"{i}")), "--unit kWh"),
        ("Prices in EUR/kWh~;26.10.2026;24.10.2026" + Rows(24, i => $"{i:00} - {(i + 1) % 24:00};{24 + i};{i}"), ""),
        ("Date;Hour;Import kWh" + Rows(25, i => $"2026-10-25;{i + 1};{900 + i}"), ""),
        ("time,type,kWh" + Rows(12, i => $"2026-10-25T0{i / 2}:00:00+01:00,T{1 + (i % 2)},{i}"), "--where type=T1"),
        ("Year,Month,Day,Hour,Minute,kW" + Rows(8, i => $"2026,10,25,{13 + (i / 4)},{i % 4 * 15},{i % 3}"), ""),
        ("timestamp\tW" + Rows(8, i => $"{1792886400 + (900 * i)}\t{i % 3}"), ""),
        ("period,€/MWh" + Rows(8, i => $"25.10.2026 1{i}:00 - 25.10.2026 1{i + 1}:00 (CET),\"8{i},5\""), ""),
        ("Time zone:,America/New_York~Unit:,kW~Date,Time,value" + Rows(8, i => $"\"Oct 25, 2026\",{i + 1}:00 PM,{i % 3}"), ""),
        ("date,kW" + Rows(4, i => $"2026-10-2{3 + i},1"), ""),
        ("time,1.8.1,1.8.2" + Rows(8, i => $"2026-10-25 1{i}:00,{9000 + i},70"), "--column 1.8 --unit kWh"),
        ($"100,NEM12,202610270000,A,B~200,N1,E1B1,1,E1,N1,M1,KWH,30,~300,20261025{HalfHours},V~400,1,2,N~400,3,48,A"
            + $"~300,20261026{HalfHours},A~200,N1,E1B1,2,B1,N1,M1,WH,30,~300,20261025{HalfHours},A~900", "--where channel=E1"),
    ];

    private static readonly string[] OtherFlags =
    [
        "--day 2026-10-25", "--day 2026-10-25", "--fill linear", "--fill zero", "--stamps end", "--stamps start",
        "--date-order mdy",
        "--values cumulative", "--values interval", "--file-zone Pacific/Apia", "--file-zone -12:00", "--decimal comma",
    ];

    private static readonly string[] Sides = ["start", "end"];

    [Fact]
    public Task Tables_and_NEM12_files() => new Fuzzer("series").Run(1500, random =>
    {
        var (text, flags) = random.Pick(Tables);
        text = text.Replace('~', '\n');
        var encoding = random.OneIn(10) ? Encoding.Unicode : Encoding.UTF8;
        return Case(random, "meter.csv", flags, random.OneIn(4)
            ? ByteMutator.Mutate(random, encoding.GetBytes(text))
            : encoding.GetBytes(TableMutator.Mutate(random, text)));
    });

    [Fact]
    public Task Workbooks() => new Fuzzer("workbook").Run(400, random =>
    {
        var parts = Xlsx.Parts(
            Xlsx.Row(Xlsx.Text("Notes")),
            Xlsx.Row(Xlsx.Text("Date"), Xlsx.Text("Time"), "<c t='s'><v>0</v></c>")
                + string.Concat(Enumerable.Range(2, 6).Select(i =>
                    $"<row r='{i}'>{Xlsx.Number("46320", 1)}{Xlsx.Number(Invariant($"{i / 8.0}"), 2)}"
                    + $"<c r='C{i}'><v>1.5</v></c></row>")));
        if (random.OneIn(4))
        {
            return Case(random, "meter.xlsx", "", ByteMutator.Mutate(random, Xlsx.Zip(parts)));
        }

        ref var xml = ref parts[random.OneIn(2) ? ^1 : random.Next(parts.Length)].Xml;
        xml = random.OneIn(5)
            ? Encoding.UTF8.GetString(ByteMutator.Mutate(random, Encoding.UTF8.GetBytes(xml)))
            : TableMutator.Change(random, xml, XmlValue(), _ => random.Next(4) switch
            {
                0 => random.OddText(),
                1 => random.Pick(
                    ["XFD1", "A1048576", "ZZZZZZ2", "A0", "C2147483647", "1048576", "99999999", "e", "b", "d", "46"]),
                _ => random.OddNumber(46320),
            });
        return Case(random, "meter.xlsx", "", Xlsx.Zip(parts));
    });

    private static string Cells(int count, Func<int, string> cell) => Rows(count, cell).Replace('~', ',');

    private static FuzzCase Case(Random random, string name, string flags, byte[] bytes)
    {
        flags +=
            $" --time-zone {(random.OneIn(5) ? random.Pick(["UTC", "America/Havana", "Australia/Lord_Howe"]) : "Europe/Vienna")}";
        flags += random.OneIn(2) ? $" {random.Pick(OtherFlags)}" : "";
        return new(name, bytes, path =>
        {
            var summary = Run.Of(Arguments(path, flags));
            var accepted = Verdict.IsDone(summary, flags);

            // Years of intervals as JSON would fill this test's memory, though the program streams them.
            if (accepted && FewIntervals().IsMatch(summary.Output))
            {
                var stamps = Run.Json(Arguments(path, flags)).Items("intervals")
                    .SelectMany(_ => Sides, (interval, side) => interval.GetProperty(side).GetDateTimeOffset()).ToList();
                Assert.True(
                    stamps.Count > 0 && stamps.SequenceEqual(stamps.Order()), $"{flags} => The intervals are out of order.");
            }

            return accepted;
        });
    }

    [GeneratedRegex(@"\nIntervals +\d{1,3} ")]
    private static partial Regex FewIntervals();

    /// <summary>The value of an attribute, or the text of an element.</summary>
    [GeneratedRegex("(?<==')[^'/]*(?=')|(?<=>)[^<]+")]
    private static partial Regex XmlValue();
}
