using System.Text;
using ClockExchange.Billing;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Readings;

/// <summary>The grid charges 0.30 and pays 0.10. The village's day has four slots.</summary>
public sealed class MeterUploadTests(Stores stores)
{
    private static readonly MarketSettings QuarterHours = Village.Firm with { SlotMinutes = 15 };

    /// <summary>The kWh are those that the report's own sums give.</summary>
    [Theory]
    [InlineData(SettlementRule.Firm, false)]
    [InlineData(SettlementRule.Posted, true)]
    public async Task The_grid_operators_report_alone_gives_its_kWh_and_statements_that_add_up(SettlementRule rule, bool onPostgres)
    {
        var report = await File.ReadAllBytesAsync(Repository.Shared("files/communities/eda_report_2023-08.xlsx"), Cancellation);
        await using var exchange = await Start(onPostgres ? await stores.NewDatabase() : null);
        var settings = QuarterHours with { Settlement = rule, Price = rule == SettlementRule.Posted ? [0.15] : null };
        var village = await Village.Found(exchange, settings, size: 0);
        await exchange.Upload<MemberFileReport>($"markets/{village.Market}/member-files?name=eda.xlsx", report);
        var first = await exchange.Upload<MeterFileReport>($"markets/{village.Market}/meter-files?name=eda.xlsx", report);
        Near(752.149, first.Meters.Where(meter => !meter.IsExport).Sum(meter => meter.Energy), 1e-6);
        Near(2668.237, first.Meters.Where(meter => meter.IsExport).Sum(meter => meter.Energy), 1e-6);
        Assert.All(first.Meters, meter => Assert.Equal(meter.Allocated!.Value, meter.ByKey!.Value, 0.001));

        var members = (await village.Operator.Post<MonthStatements>($"markets/{village.Market}/statements/2023-08")).Members;
        Assert.Equal(
            [0.011, 4.198, 10.902, 62.213, 84.867],
            members.Select(each => Math.Round(each.SharedBought, 3)).Where(kWh => kWh > 0).Order());
        Assert.Equal(162.191, members.Sum(each => each.SharedSold), 0.001);
        Assert.Equal(0m, members.Sum(each => each.Due));
        Assert.Equal(162.191 * 0.20, (double)members.Sum(each => each.Saving), 0.05);
        Assert.All(members, each => Assert.True(each.Saving >= 0));
        if (rule == SettlementRule.Posted)
        {
            Assert.All(members, each => Assert.Equal(0.15 * (each.SharedBought - each.SharedSold), (double)each.Due, 0.01));
        }

        var again = await exchange.Upload<MeterFileReport>($"markets/{village.Market}/meter-files?name=eda.xlsx", report);
        Assert.Equal((0, 0, first.AddedDays), (again.AddedDays, again.ChangedDays, again.UnchangedDays));
    }

    /// <summary>The sums are those that the files' own README gives for one day.</summary>
    [Theory]
    [InlineData("fluvius_en_15min_2023Q4.csv", "Europe/Brussels", "2023-10-29", 24.7, 2.805)]
    [InlineData("e-redes_15min.xlsx", "Europe/Lisbon", "2025-03-30", 31.647, null)]
    [InlineData("octopus_consumption_2020-08_2021-01.csv", "Europe/London", "2020-10-25", 12.555, null)]
    [InlineData("homewizard_cumulative_2022-09.csv", "Europe/Amsterdam", "2022-09-15", 43.829, 28.933)]
    [InlineData("wienernetze_2023.csv", "Europe/Vienna", "2023-10-29", 19.075, null)]
    [InlineData("enedis_courbe_de_charge_2020.csv", "Europe/Paris", "2020-05-13", 81.368, null)]
    [InlineData("nem12_solar_5min_2023-03.csv", "Australia/Brisbane", "2023-03-15", 8.987, 21.358)]
    public async Task A_portals_file_goes_to_the_chosen_member(string name, string zone, string day, double taken, double? given)
    {
        var file = await File.ReadAllBytesAsync(Repository.Shared($"files/meters/{name}"), Cancellation);
        await using var exchange = await Start();
        var village = await Village.Found(exchange, QuarterHours with { TimeZone = zone }, size: 1);
        await exchange.Upload<MeterFileReport>(
            $"markets/{village.Market}/meter-files?name={name}&member={village.Members[0].Id}&unit=kWh", file);
        var total = (await village[0].Get<Overview>($"me/overview/{day}")).Total;
        Assert.Equal(0, total.MissingReadings);
        Assert.Equal(taken, total.FromGrid + total.SharedBought, 0.001);
        Assert.Equal(given ?? total.ToGrid + total.SharedSold, total.ToGrid + total.SharedSold, 0.001);
    }

    [Fact]
    public async Task The_allocation_is_billed_where_it_differs_from_the_key_and_outlasts_a_file_that_repeats_the_readings()
    {
        await using var exchange = await Start();
        var village = await WithMeters(exchange);
        var preview = await Upload(exchange, village, Report(first: 4, "L1"), "&preview=true");
        Assert.Equal([(4.0, 3.0, 2.0), (8.0, 3.0, 4.0), (6.0, 6.0, 6.0)], preview.Meters.Select(
            meter => (meter.Energy, meter.Allocated!.Value, meter.ByKey!.Value)));
        Assert.Contains(preview.Warnings, warning => warning.Contains("differs from our key for 2 of 3", StringComparison.Ordinal));
        Assert.Equal((false, 3), (preview.Stored, preview.AddedDays));
        Assert.All((await Month(village)).Members, each => Assert.Equal(0, each.Metering.Imported));

        await Upload(exchange, village, Report(first: 4, "L1"));
        await Upload(exchange, village, Hours("time,import kWh", "4"), "&member=home-00");
        Assert.Equal(
            [(3.0, 0.90m, 2.0), (3.0, 0.90m, 4.0), (0.0, -1.80m, 0.0)],
            (await Month(village)).Members.Select(each => (each.SharedBought, each.Due, each.Metering.ByKey!.Bought)));
    }

    [Fact]
    public async Task A_worse_reading_does_not_replace_a_better_one_and_a_late_one_announces_its_correction()
    {
        await using var exchange = await Start();
        var village = await WithMeters(exchange);
        Assert.Equal(4, (await Upload(exchange, village, Report(first: 5, "L3"))).Meters[0].UnmeasuredReadings);
        var calendar = await village.Operator.Get<ReadingCalendar>($"markets/{village.Market}/calendar/2026-06");
        Assert.Equal(
            [ReadingState.Unmeasured, ReadingState.Complete, ReadingState.Complete], calendar.Members.Select(row => row.Days[20]));
        await village.Operator.Post<MonthStatements>($"markets/{village.Market}/statements/2026-06");

        var measured = await Upload(exchange, village, Report(first: 4, "L1"));
        Assert.Equal((1, 2), (measured.ChangedDays, measured.UnchangedDays));
        Assert.StartsWith("The statements for 2026-06 have been issued", measured.Warnings[0], StringComparison.Ordinal);
        Assert.Equal(3, (await Upload(exchange, village, Report(first: 5, "L3"))).UnchangedDays);
    }

    [Theory]
    [InlineData("time,M-0 (kWh),M-1 (kWh),m 2 export (kWh)", "")]
    [InlineData("time,M-0,M-1,M-2 export", "&unit=kWh")]
    [InlineData("time,home-00 import kWh,home-01 import kWh,home-02 export kWh", "")]
    public async Task Columns_go_to_members_by_any_kind_of_id_or_by_name(string header, string query)
    {
        await using var exchange = await Start();
        var village = await WithMeters(exchange);
        var report = await Upload(exchange, village, Hours(header, "1,2,3"), query);
        Assert.Equal(
            [("home-00", false, 1.0), ("home-01", false, 2.0), ("home-02", true, 3.0)],
            report.Meters.Select(meter => (meter.Name, meter.IsExport, meter.Energy)));
    }

    [Fact]
    public async Task A_metering_point_follows_its_holder_over_a_clock_change_and_today_is_left_out()
    {
        await using var exchange = await Start(new FakeTimeProvider(new(2025, 10, 28, 9, 0, 0, TimeSpan.Zero)));
        var village = await Village.Found(exchange, QuarterHours, size: 2);
        await village.Change(0, new("leaves", Meters: [MadeUpReport.Meter(1)], Until: new(2025, 10, 24)));
        await village.Change(1, new("joins", Meters: [MadeUpReport.Meter(1)], From: new(2025, 10, 26)));
        var report = await exchange.Upload<MeterFileReport>(
            $"markets/{village.Market}/meter-files?name=eda.csv", MadeUpReport.Of(2, new(2025, 10, 23), days: 6));
        Assert.Equal(
            [("joins", 26, 27, 0), ("leaves", 23, 24, 0)],
            report.Meters.Select(meter => (meter.Name, meter.First.Day, meter.Last.Day, meter.MissingReadings)));
        Assert.All(
            ["no member has this metering point", "on 2025-10-25: ", "Left out 2025-10-28: a day is taken only once it has ended"],
            text => Assert.Contains(text, string.Join('\n', report.Warnings), StringComparison.Ordinal));
        Assert.Equal(100, (await village[1].Get<Overview>("me/overview/2025-10-26")).Slots.Length);
    }

    [Fact]
    public async Task A_bad_file_names_its_cause_and_stores_nothing()
    {
        const string Header = "time,M-0 import kWh,M-1 import kWh";
        await using var exchange = await Start();
        var village = await WithMeters(exchange, Village.Firm with { PowerLimit = 2 });
        (string File, string Query, Refusal Code, string Cause)[] faults =
        [
            (Hours(Header, "1,13"), "", Refusal.OutOfLimits, "home-01 has 13 kWh in slot 3 of 2026-06-21"),
            (Hours(Header, "1,lots"), "", Refusal.Invalid, "meter.csv:14: "),
            (Hours("time,import kWh", "1"), "", Refusal.Invalid, "Choose its member"),
            (Hours("time,import kWh", "1"), "&member=nobody", Refusal.NotFound, "no such member"),
            (Hours("time,import", "1"), "&member=home-00", Refusal.Invalid, "such as unit=kWh"),
            (Hours("time,import", "1"), "&member=home-00&unit=EUR", Refusal.Invalid, "unit must be"),
            (Hours("time,Ann import kWh,Bo import kWh", "1,2"), "&member=home-00", Refusal.Invalid, "several of its meters"),
            ("day,M-0 kWh\n2026-06-20,9\n2026-06-21,8\n2026-06-22,7", "", Refusal.Invalid, "one value a day"),
            (Hours(Header, "1,2").Replace("2026-", "2126-", StringComparison.Ordinal), "", Refusal.Invalid, "once it has ended"),
            ("%PDF-1.7", "", Refusal.Invalid, "meter.csv"),
        ];
        await Assert.AllAsync(faults, fault => Refused(fault.Code, fault.Cause, Upload(exchange, village, fault.File, fault.Query)));

        Assert.All((await Month(village)).Members, each => Assert.Equal(0, each.Metering.Imported));
    }

    private static async Task<Village> WithMeters(Exchange exchange, MarketSettings? settings = null)
    {
        var village = await Village.Found(exchange, settings ?? Village.Firm);
        foreach (var (i, member) in village.Members.Index())
        {
            await village.Change(i, new(member.Name, Meters: [Invariant($"M-{i}")]));
        }

        return village;
    }

    /// <summary>A day of hours with these cells at noon, and else with zeros.</summary>
    private static string Hours(string header, string noon, string? idle = null)
    {
        idle ??= string.Join(',', noon.Split(',').Select(_ => "0"));
        return $"{header}\n" + string.Concat(
            Enumerable.Range(0, 24).Select(hour => Invariant($"2026-06-21 {hour:D2}:00,{(hour == 12 ? noon : idle)}\n")));
    }

    /// <summary>Two take at noon, and each is allocated half of the 6 kWh that the third feeds in.</summary>
    private static string Report(int first, string quality) => Hours(
        """
        MeteringpointID,M-0,MM,M-0,M-1,M-1,M-2,M-2
        Energy direction,CONSUMPTION,,CONSUMPTION,CONSUMPTION,CONSUMPTION,GENERATION,GENERATION
        Metercode,Gesamtverbrauch,,Eigendeckung gemeinschaftliche,Gesamtverbrauch,Eigendeckung gemeinschaftliche,
        """ + "Gesamte gemeinschaftliche Erzeugung,Restüberschuss",
        Invariant($"{first},{quality},3,8,3,6,0"),
        $"0,{quality},0,0,0,0,0");

    private static Task<MeterFileReport> Upload(Exchange exchange, Village village, string file, string query = "") =>
        exchange.Upload<MeterFileReport>($"markets/{village.Market}/meter-files?name=meter.csv{query}", Encoding.UTF8.GetBytes(file));

    private static Task<MonthStatements> Month(Village village) =>
        village.Operator.Get<MonthStatements>($"markets/{village.Market}/statements/2026-06");
}
