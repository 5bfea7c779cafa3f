using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ClockExchange.Tests.Series;

namespace ClockExchange.Tests.Scenarios.Drafts;

/// <summary>One made-up home on 2 June 2025, in the layouts of many portals. It takes 13.2 kWh and feeds in 12.</summary>
public sealed partial class PortalLayoutTests : IDisposable
{
    private const string Takes = "home 13.200 0.000";
    private const string Both = "home 13.200 12.000";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// In a row, {0} and {1} are the start and end of a half-hour, {2} and {3} its kWh in and out, {4} and {5} the same as kW,
    /// and {6} the kWh in less a third. ~ ends a line.
    /// </summary>
    [Theory]
    [InlineData("Vertragskonto;200012345~~Beginn;Ende;Messwert in kWh", "{0:s};{1:s};{2}", Takes)]
    [InlineData("Name,Jane~Address,12 Solar Way~Rate,Solar Billing~~Date,kWh", "{0:s},{2}", Takes)]
    [InlineData("Datum;Wert;Status", "{0:s};{2};W", Takes)]
    [InlineData("Datum;Wert;Einheit;Status", "{0:s};{4};kW;W", Takes)]
    [InlineData("Zeit;Gemessener Verbrauch (kWh);Restnetzbezug (kWh)", "{0:s};{2};{6}", Takes)]
    [InlineData("Zeit;Restnetzbezug (kWh)", "{0:s};{2}", Takes)]
    [InlineData("Time,Usage (kWh)", "{0:ddd MMM dd yyyy HH:mm:ss} GMT+0200 (Central European Summer Time),{2}", Takes)]
    [InlineData("Periood;Tarbimine (kWh);Tootmine (kWh)", "{0:s};{2};{3}", Both)]
    [InlineData("time,Energija A+,Energija A-,Prejeta delovna moč,Oddana delovna moč", "{0:s},{2},{3},{4},{5}", Both)]
    [InlineData("Grandeur;Unité;Horodate;Valeur", "CONS;kW;{0:s};{4}~PROD;kW;{0:s};{5}", Both)]
    [InlineData("Rate,Start,ProfileReadValue,RegisterReadValue", "Generalusage,{0:s},{2},0~Solar,{0:s},{3},0", Both)]
    [InlineData("table,_time,_value,_field", "1,{0:s},{2},import~2,{0:s},{3},export", Both)]
    [InlineData("datum,levering_1,levering_2,teruglevering_1,teruglevering_2", "{0:s},0,{2},{3},0", Both)]
    [InlineData("time,use [kW],gen [kW],Fridge [kW]", "{0:s},{4},{5},0.05", Both)]
    [InlineData(
        "LCLid,DateTime,KWH/hh", "MAC000002,{0:s},{2}~MAC000003,{0:s},{6}", "MAC000002 13.200 0.000, MAC000003 8.800 0.000")]
    public void A_meter_is_one_household(string header, string row, string homes)
    {
        folder.Write("home.csv", Table(header, row));
        Assert.Equal(homes, Homes());
    }

    [Fact]
    public void Dates_may_head_their_days_and_midnight_may_come_first()
    {
        var rows = Enumerable.Range(0, 48).Reverse().Select(i => Row("{1:HH:mm:ss};{4}", i));
        folder.Write("home.csv", string.Join('\n', ["Date et heure;Puissance (kW)", "2025-06-02;", .. rows]));
        Assert.Equal(Takes, Homes());
    }

    [Fact]
    public void Stamps_may_head_the_columns()
    {
        static string Line(string labels, string cell) =>
            labels + string.Concat(Enumerable.Range(0, 48).Select(i => Row($",{cell}", i)));

        string[] lines = [Line(
            "type,unit", "{0:s}"), Line("grid_consumption,kWh", "{2}"), Line("grid_return,kWh", "{3}"), Line("gas,m³", "{6}")];
        folder.Write("home.csv", string.Join('\n', lines));
        Assert.Equal(Both, Homes());
    }

    [Fact]
    public void Sheets_that_follow_each_other_are_one_meter()
    {
        static string Sheet(int first) => Xlsx.Row(Xlsx.Text("Zeit"), Xlsx.Text("Verbrauch kWh"))
            + string.Concat(
                Enumerable.Range(first, 24).Select(i => Xlsx.Row(Xlsx.Text(Row("{0:s}", i)), Xlsx.Text(Row("{2}", i)))));

        File.WriteAllBytes(folder["home.xlsx"], Xlsx.Zip(Xlsx.Parts(Sheet(24), Sheet(0))));
        Assert.Equal(Takes, Homes());
    }

    [Fact]
    public void A_homes_files_belong_together_and_other_measurements_are_no_home()
    {
        using (var archive = ZipFile.Open(folder["Rossi.zip"], ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("data/prelievi.csv").Open();
            entry.Write(Encoding.UTF8.GetBytes(Table("Data;kWh", "{0:s};{2}")));
        }

        folder.Write("Rossi immissioni.csv", Table("Data;kWh", "{0:s};{3}"));
        folder.Write("CO2.csv", Table("Data;value", "{0:s};{6}"));
        Assert.Equal("Rossi 13.200 12.000", Homes());
    }

    [Fact]
    public void Feed_in_by_its_name_alone_is_questioned_if_it_goes_on_all_night()
    {
        folder.Write("Einspeisung.csv", Table("Zeit;kWh", "{0:s};{2}"));

        Assert.Contains(
            "--role import", Run.Done("init", folder.Root, "--time-zone", "Europe/Vienna").Error, StringComparison.Ordinal);
        Assert.Equal(Takes, Homes("--role", "import"));
    }

    private static string Table(string header, string row) =>
        string.Join('\n', Enumerable.Range(0, 48).Select(i => Row(row, i)).Prepend(header)).Replace('~', '\n');

    private static string Row(string format, int slot)
    {
        var start = new DateTime(2025, 6, 2).AddMinutes(30 * slot);
        var taken = new[] { 0.15m, 0.45m, 0.225m }[slot % 3];
        var given = slot is >= 18 and < 30 ? 0.5m + (0.5m * (slot % 3)) : 0;
        return string.Format(
            System.Globalization.CultureInfo.InvariantCulture, format, start, start.AddMinutes(30), taken, given, 2 * taken,
            2 * given, 2 * taken / 3);
    }

    [GeneratedRegex(@"^(\S+) .* 1: 2025-06-02 to 2025-06-02 +(\S+) +(\S+)", RegexOptions.Multiline)]
    private static partial Regex Summary();

    private string Homes(params string[] flags)
    {
        var run = Run.Done(["init", folder.Root, "--time-zone", "Europe/Vienna", "--unit", "kWh", .. flags]);
        Run.Done("respond", folder["community.yaml"], "--prices", "0.2");
        return string.Join(", ", Summary().Matches(run.Output).Select(home => home.Result("$1 $2 $3")));
    }
}
