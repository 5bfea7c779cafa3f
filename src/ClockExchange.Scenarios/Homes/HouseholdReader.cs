using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Scenarios.Networks;
using NodaTime;

namespace ClockExchange.Scenarios.Homes;

/// <summary>Reads the households of one day.</summary>
/// <param name="horizon">The slots.</param>
/// <param name="grid">The tariff of those who have none of their own.</param>
/// <param name="carried">Where the day before left the devices.</param>
/// <param name="later">The days that follow.</param>
internal sealed class HouseholdReader(Horizon horizon, TariffSeries grid, CarriedStates? carried, LaterDays later)
{
    private const string ImportLimit = "importLimit";
    private const string ExportLimit = "exportLimit";

    public static KeyTable Keys { get; } = new(
        "household",
        [
            Key.Text("name", "A name that no other member has"),
            new("devices", Shape.Items, "What is behind its meter") { Tables = [.. DeviceType.All.Select(type => type.Keys)] },
            NetworkKeys.Bus,
            Key.Table("tariff", TariffSeries.OwnKeys, "The prices of its own supplier", "`grid`"),
            Limit(ImportLimit, "The most that its connection takes in"),
            Limit(ExportLimit, "The most that it feeds in"),
            Key.Number(
                "inverterLimit", Units.Power, Allowed.NotNegative,
                "The most, either way, of its solar plus what its batteries give less what they take", "none"),
            .. PeakPrice.Keys,
            .. Membership.Keys,
            Key.Flag(
                "netted", "If false, its loads are a meter's imports and its solar the exports, and `backtest` bills both in full",
                usual: true),
        ]);

    /// <summary>The household's terms, still without the products. They are sound only if the file had no problem.</summary>
    public HouseholdTerms Read(Fields fields, string name)
    {
        var member = new Section(fields, Keys);
        var membership = Membership.Read(member, horizon);
        var peak = PeakPrice.Read(member);
        if (horizon.Day is { } day && !membership.Covers(day.Date))
        {
            // Its keys are checked, but its files need not cover this day.
            Read(member, name, Horizon.Unknown, TariffSeries.Unknown, HorizonEnd.OfRun);
            return new([], horizon.SlotHours, grid.Prices, []);
        }

        var daysLeft = later.CountUntil(membership.Until);
        var reached = carried?.Of(name, CarriedStates.Meter);
        var (terms, devices) = Read(member, name, horizon, grid, daysLeft > 0 ? HorizonEnd.Valued : HorizonEnd.OfRun);
        terms = terms with { Peaks = peak.OfDay(horizon, reached) };
        if (daysLeft == 0 || fields.Failed || grid.Prices.IsEmpty)
        {
            return terms;
        }

        var today = horizon.Day!.Date;
        var daysAsked = Math.Max(devices.DaysAhead, peak.DaysAhead(today));
        var daysAhead = Math.Min(daysLeft, LookAhead.Days(terms, daysAsked));
        var end = daysAhead == daysLeft ? HorizonEnd.OfRun : HorizonEnd.OfSight;
        if (daysAhead == 0 || ReadAhead(fields, name, daysAhead, end, devices.Headroom) is not { } ahead)
        {
            return terms;
        }

        var peaks = peak.Over(later.Through(daysAhead).Horizon, reached, today.PlusDays(daysLeft));
        return terms with { Ahead = ahead with { Peaks = peaks } };
    }

    private static Key Limit(string name, string meaning) =>
        Key.Series(name, Units.Power, Allowed.NotNegative, meaning) with { Otherwise = "none" };

    private static double Highest(double[]? limits) => limits is [_, ..] ? limits.Max() : double.PositiveInfinity;

    private static double[]? IfChanging(double[]? limits) => limits is [_, ..] && limits.Min() < limits.Max() ? limits : null;

    /// <summary>The household over the traded day and so many more. Null if one of them is wrong, which is reported when it comes.</summary>
    private HouseholdTerms? ReadAhead(Fields fields, string name, int days, HorizonEnd end, Headroom? headroom)
    {
        var (allDays, gridAhead) = later.Through(days);
        if (headroom is { FirstDay: < double.PositiveInfinity } limited && end == HorizonEnd.OfRun)
        {
            var lastDay = Read(new(fields.Unheard(), Keys), name, allDays.Days[^1], TariffSeries.Unknown, end).Devices;
            headroom = lastDay.Headroom is { } known && double.IsFinite(known.LastDay) ? limited with { LastDay = known.LastDay } : limited;
        }

        var member = new Section(fields.Unheard(), Keys);
        var terms = Read(member, name, allDays, gridAhead, end, headroom).Terms;
        return member.Fields.Failed || terms.Tariff.IsEmpty ? null : terms;
    }

    private (HouseholdTerms Terms, DeviceList Devices) Read(
        Section member, string name, Horizon slots, TariffSeries usual, HorizonEnd end, Headroom? headroom = null)
    {
        var own = member.Table("tariff");
        var tariff = own is null ? usual : TariffSeries.Read(own, slots, name, usual);
        var importLimits = member.Has(ImportLimit) ? member.Series(ImportLimit, slots) : null;
        var exportLimits = member.Has(ExportLimit) ? member.Series(ExportLimit, slots) : null;
        var atNight = importLimits is [_, ..] ? importLimits.Take((importLimits.Length + 2) / 3).Min() : double.PositiveInfinity;
        var lackingBefore = slots.Sources?.LackingForecasts;
        DeviceSetting Setting(string device) => new(
            device, slots, end, carried?.Of(name, device), note => slots.Sources?.Warnings.Add(new(name, $"{device} {note}")), _ => { });

        var devices = DeviceList.Read(member.Fields, Setting, atNight, headroom);
        var days = slots.Day is null ? slots.Slots * slots.SlotHours / NodaConstants.HoursPerDay : slots.DayCount;
        var terms = new HouseholdTerms([], slots.SlotHours, tariff.Prices, devices.Devices)
        {
            ImportLimit = Highest(importLimits),
            ImportLimits = IfChanging(importLimits),
            ExportLimit = Highest(exportLimits),
            ExportLimits = IfChanging(exportLimits),
            InverterLimit = member.Number("inverterLimit", double.PositiveInfinity),
            StandingCharge = days * (own?.Number("standingCharge") ?? 0),
            IsNetted = member.Flag("netted"),
            LacksForecast = slots.Sources?.LackingForecasts != lackingBefore,
        };
        return (terms, devices);
    }
}
