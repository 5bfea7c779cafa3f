using System.Text.Json;

namespace ClockExchange.Tests.Scenarios.Drafts;

public sealed class InitTests
{
    private const string Zone = "Europe/Copenhagen";

    [Fact]
    public void From_nothing_it_writes_a_scenario_that_saves_money_and_never_overwrites()
    {
        using var folder = new TempFolder();
        var path = folder["new/community.yaml"];
        Assert.Contains("made-up", Run.Done("init", "--out", path, "--time-zone", Zone).Output, StringComparison.Ordinal);
        var members = Run.Json("clear", path, "--rounds", "10").Items("members");
        Assert.True(members.Sum(member => member.Number("costAlone") - member.Number("cost")) > 1);

        File.WriteAllText(path, "mine");
        Run.Of("init", "--out", path).AssertRefused("never over one that exists");
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Fact]
    public void The_devices_in_its_comments_work()
    {
        using var street = new Street();
        Run.Done("init", "--out", street.Folder["draft.yaml"], "--time-zone", Zone);
        street.Hourly("meter.csv", "import", _ => "1");
        string[] devices =
            [.. File.ReadLines(street.Folder["draft.yaml"]).Where(line => line.StartsWith("#   - ", StringComparison.Ordinal))];
        var result = Run.Json("clear", street.Write(Street.Home("a", [.. devices.Select(line => line[6..])])), "--rounds", "1");
        Assert.Equal(5, result.Items("members")[0].Items("devices").Length);
    }

    [Fact]
    public void A_folder_of_meter_files_becomes_one_household_each()
    {
        using var street = new Street();
        street.Hourly("flat 10.csv", "Import (kWh),Export (kWh),L1 max (W)", h => h < 12 ? "2,0,9" : "0,1,9");
        street.Hourly("flat 2 load.csv", "kW", _ => "3");
        street.Hourly("flat 2 solar.csv", "kW", _ => "1");
        street.Hourly("net #1, [x].csv", "kWh", h => h < 6 ? "-1" : "1");
        street.Hourly("spot.csv", "DKK/MWh", _ => "500");
        street.Hourly("gap.csv", "kWh", h => h == 5 ? "" : "1");
        street.Folder.Write("notes.txt", "Call the plumber.");
        street.Folder.Write("~$lock.xlsx", "x");
        var run = Run.Done("init", street.Folder.Root, "--time-zone", Zone);
        Assert.All(
            ["notes.txt", "'gap' lacks values", "L1 max"], part => Assert.Contains(part, run.Error, StringComparison.Ordinal));
        Assert.DoesNotContain("lock", run.Error.Replace("clockx", "", StringComparison.Ordinal), StringComparison.Ordinal);

        var result = Run.Json("clear", street.Folder["community.yaml"]);
        Assert.Equal([("flat 2", 48), ("flat 10", 12), ("net #1, [x]", 12)], Meters(result));
        Assert.Equal(("DKK", street.Start), (result.Text("currency"), result.Text("day")));
        Near(48 * 0.65, result.Items("members")[0].Number("costAlone"), 1e-9);
    }

    [Theory]
    [InlineData("A+ (kWh),A- (kWh)")]
    [InlineData("+A/12 [kW],-A/12 [kW]")]
    [InlineData("Energie vom Netz bezogen kWh,Energie ins Netz eingespeist kWh")]
    public void The_two_directions_of_a_meter_are_one_home(string header)
    {
        using var street = new Street();
        street.Hourly("flat.csv", header, h => h < 12 ? "2,0" : "0,1");
        Run.Done("init", street.Folder.Root, "--time-zone", Zone);
        Assert.Equal([("flat", 12)], Meters(Run.Json("clear", street.Folder["community.yaml"])));
    }

    [Theory]
    [InlineData("flat 6 2026-05", "flat 6 2026-06")]
    [InlineData("202605_flat 6", "202606_flat 6")]
    [InlineData("flat 6 Mai 2026", "flat 6 Juni 2026")]
    [InlineData("flat 6_05-2026", "flat 6_06-2026")]
    [InlineData("flat 6_05", "flat 6_06")]
    [InlineData("flat 6 01.05.2026 bis 31.05.2026", "flat 6 01.06.2026 bis 30.06.2026")]
    public void Monthly_files_become_one_home(string may, string june)
    {
        using var folder = new TempFolder();
        Day(folder, may, "05-31", "kWh", 1);
        Day(folder, june, "06-01", "kWh", 2);
        Day(folder, "spot 2026-05", "05-31", "EUR/MWh", 50);
        Day(folder, "spot 2026-06", "06-01", "EUR/MWh", 150);
        Assert.Contains("--to 2026-06-01", Run.Done("init", folder.Root, "--time-zone", Zone).Output, StringComparison.Ordinal);
        var member = Run.Json("clear", folder["community.yaml"], "--days", "2").Items("members").Single();
        Assert.Equal("flat 6", member.Text("name"));
        Near((24 * 0.2) + (48 * 0.3), member.Number("costAlone"), 1e-9);
    }

    [Theory]
    [InlineData("flat 05", "flat 06")]
    [InlineData("flat 2001", "flat 2002")]
    [InlineData("April", "June")]
    [InlineData("flat_05_2026", "flat_06_2026")]
    public void Homes_named_like_dates_stay_apart(string one, string other)
    {
        using var folder = new TempFolder();
        Day(folder, one, "06-01", "kWh", 1);
        Day(folder, other, "06-01", "kWh", 2);
        Run.Done("init", folder.Root, "--time-zone", Zone);
        Assert.Equal([(one, 24), (other, 48)], Meters(Run.Json("clear", folder["community.yaml"])));
    }

    [Fact]
    public void Periods_that_cannot_be_joined_are_never_counted_as_more_homes()
    {
        using var folder = new TempFolder();
        Day(folder, "a 2026", "06-01", "kWh", 1);
        Day(folder, "a 2026-06", "06-01", "kWh", 2);
        Day(folder, "b", "05-31", "kWh", 1);
        Day(folder, "b (1)", "06-01", "kWh", 3);
        var notes = Run.Done("init", folder.Root, "--time-zone", Zone).Error;
        Assert.All(["another value", "rename", "file: ["], part => Assert.Contains(part, notes, StringComparison.Ordinal));
        Assert.Equal([("b (1)", 72)], Meters(Run.Json("clear", folder["community.yaml"])));
    }

    [Fact]
    public void A_gap_is_named_and_filled_only_on_request()
    {
        using var street = new Street();
        street.Hourly("flat.csv", "kWh", h => h == 5 ? "n/a" : "2");
        Run.Of("init", street.Folder.Root, "--time-zone", Zone).AssertRefused("flat.csv", "05:00", "--fill");
        Run.Done("init", street.Folder.Root, "--time-zone", Zone, "--fill", "linear");
        var result = Run.Json("clear", street.Folder["community.yaml"]);
        Assert.Equal([("flat", 48)], Meters(result));
        Assert.Contains("now filled", result.Items("warnings").Single().GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Wide_files_are_joined_by_column_and_need_their_units_given()
    {
        using var street = new Street();
        street.Hourly("load.csv", "B1,E1,\"a: \"\"b\"\" 🏠\"", _ => "1,2,3");
        street.Hourly("solar.csv", "E1", _ => "0.5");
        street.Hourly("tariff.csv", "import,export", _ => "25,5");
        Run.Of("init", street.Folder.Root, "--time-zone", Zone).AssertRefused("load.csv", "--unit kWh");

        var path = street.Folder["elsewhere/c.yaml"];
        var run = Run.Done("init", street.Folder.Root, "--time-zone", Zone, "--unit", "kW", "--unit", "ct/kWh", "--out", path);
        Assert.DoesNotContain("made-up", run.Output, StringComparison.Ordinal);
        var result = Run.Json("clear", path);
        Assert.Equal([("B1", 24), ("E1", 36), ("a: \"b\" 🏠", 72)], Meters(result));
        Near(24 * 0.25, result.Items("members")[0].Number("costAlone"), 1e-9);
    }

    [Theory]
    [InlineData("fluvius_en_15min_2023Q4.csv", "Europe/Brussels", "2023-10-29", 24.7 - 2.805)]
    [InlineData("homewizard_cumulative_2022-09.csv", "Europe/Amsterdam", "2022-09-15", 43.829 - 28.933)]
    [InlineData("nem12_solar_5min_2023-03.csv", "Australia/Brisbane", "2023-03-15", 8.987 - 21.358)]
    [InlineData("enedis_courbe_de_charge_2020.csv", "Europe/Paris", "2020-05-13", 81.368)]
    [InlineData("wienernetze_2023.csv", "Europe/Vienna", "2023-10-29", 19.075)]
    public void Published_meter_exports_give_their_check_values(string file, string zone, string day, double net)
    {
        using var folder = new TempFolder();
        File.Copy(Repository.Shared($"files/meters/{file}"), folder[file]);
        Run.Done("init", folder.Root, "--time-zone", zone);
        Assert.Equal(net, Meters(Run.Json("clear", folder["community.yaml"], "--day", day)).Single().Net, 1e-3);
    }

    [Fact]
    public void A_backtest_of_a_communitys_report_shares_what_its_grid_operator_did()
    {
        using var folder = new TempFolder();
        File.Copy(Repository.Shared("files/communities/eda_report_2023-08.xlsx"), folder["report.xlsx"]);
        Run.Done("init", folder.Root, "--time-zone", "Europe/Vienna");

        var members = Run.Json("backtest", folder["community.yaml"], "--day", "2023-08-01", "--days", "31").Items("members");

        Near([10.902, 0.011, 62.213, 4.198, 84.867, 0, 0, 0, 0], [.. members.Select(member => member.Number("sharedBought"))],
            5e-4);
        Near(162.191, members.Sum(member => member.Number("sharedSold")), 5e-4);
    }

    [Theory]
    [InlineData("no CSV", ".")]
    [InlineData("no such folder", "gone")]
    [InlineData("IANA zone", ".", "--time-zone", "+02:00")]
    [InlineData("--unit must be", ".", "--unit", "horses")]
    public void A_wrong_request_writes_nothing(string part, string name, params string[] flags)
    {
        using var folder = new TempFolder();
        Run.Of(["init", folder[name], .. flags]).AssertRefused(part);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static void Day(TempFolder folder, string name, string day, string unit, int value) => folder.Write(
        name + ".csv", $"time,{unit}" + string.Concat(Enumerable.Range(0, 24).Select(h => $"\n2026-{day} {h:00}:00,{value}")));

    private static (string Name, double Net)[] Meters(JsonElement result) =>
        [.. result.Items("members").Select(member => (member.Text("name"), Math.Round(member.Numbers("meter").Sum(), 6)))];
}
