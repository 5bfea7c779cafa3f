using System.CommandLine;
using ClockExchange.Reports;
using ClockExchange.Series;
using NodaTime;
using NodaTime.Text;

namespace ClockExchange.Cli.Commands;

internal sealed class SeriesCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Argument<string> file =
        new("FILE") { Description = "Meter data, prices or weather: CSV, Excel, NEM12, JSON or XML, plain or zipped." };
    private readonly Option<string[]> column = new("--column")
    {
        HelpName = "NAME",
        Description = "The column, by its header or an unambiguous part of it. Several are added up, and \"A - B\" is a difference.",
    };

    private readonly Option<string[]> where = new("--where")
    {
        HelpName = "COLUMN=VALUE",
        Description = "Keep only the rows with this label. It may be repeated.",
    };

    private readonly Option<string?> unit = Flags.Parsed<string?>(
        "--unit", "U", $"The file's unit, where it states none: {Unit.Examples}.", text =>
            (text, Unit.Parse(text) is null ? $"a unit such as {Unit.Examples}" : null));

    private readonly Option<DateTimeZone?> timeZone = Zone(
        "--time-zone", "The zone of local days, and of stamps for which the file states none.");

    private readonly Option<StampSide?> stamps = Choice<StampSide>("--stamps", "The end of its interval that a stamp marks.");
    private readonly Option<LocalDate?> day = Flags.Parsed<LocalDate?>("--day", "YYYY-MM-DD", "Show only this local day.", text =>
        LocalDatePattern.Iso.Parse(text) is { Success: true, Value: { Year: >= 1900 and < 2200 } date }
            ? (date, null)
            : (null, "a date such as 2026-06-21"));

    private readonly Option<GapFill?> fill = Choice<GapFill>("--fill", "How to fill missing values. [default: none]");
    private readonly Option<ValueKind?> values =
        Choice<ValueKind>("--values", "Whether values are per interval or meter readings.");
    private readonly Option<DateTimeZone?> fileZone = Zone("--file-zone", "The zone of the stamps, if not that of local days.");
    private readonly Option<DateOrder?> dateOrder = Choice<DateOrder>("--date-order", "How to read a date such as 01/02/2026.");
    private readonly Option<DecimalMark?> mark = Choice<DecimalMark>("--decimal", "The decimal mark in a number such as 1.234.");
    private readonly Option<string?> sheet = new("--sheet") { HelpName = "NAME", Description = "The sheet or the table to read." };
    private readonly Option<bool> net = new("--net") { Description = "Show the import less the export." };

    private readonly Option<Duration?> slot = Flags.Parsed<Duration?>("--slot", "LENGTH", "Show slots of this length.", text =>
        Lengths.Parse(text) is { } length ? (length, null) : (null, "a length that divides a day, such as 15min, 1h or 1d"));

    private readonly Option<bool> json = Flags.Json();

    public SeriesCommand(Shell shell)
        : base(
            "series",
            "Show how a time-series file is understood.",
            "series examples/meter.csv --column import --time-zone Europe/Vienna",
            "series examples/meter.csv --column export --time-zone Europe/Vienna --day 2026-10-25 --json")
    {
        this.shell = shell;
        where.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.IndexOf('=') < 1) is { } wrong)
            {
                result.AddError($"--where must be COLUMN=VALUE, but is {Spelling.Quote(wrong.Value)}.");
            }
        });
        Add(file);
        AddAll(column, where, unit, timeZone, stamps, day, fill, values, fileZone, dateOrder, mark, sheet, net, slot, json);
    }

    protected override void Run(ParseResult line)
    {
        var path = line.GetRequiredValue(file);
        var date = line.GetValue(day);
        var names = line.GetValue(column) ?? [];
        if (line.GetValue(net))
        {
            names = names.Length == 0
                ? ["import - export"]
                : throw new InputException("--net finds the columns itself. To name them, give --column \"A - B\" alone.");
        }

        var series = new SeriesCache().Read(path, day: date, options: new()
        {
            Column = names.Length > 0 ? string.Join(" + ", names) : null,
            Where = [.. (line.GetValue(where) ?? []).Select(text => text.Split('=', 2)).Select(parts => (parts[0], parts[1]))],
            Unit = line.GetValue(unit),
            TimeZone = line.GetValue(timeZone),
            FileZone = line.GetValue(fileZone),
            Stamps = line.GetValue(stamps),
            Values = line.GetValue(values),
            Fill = line.GetValue(fill) ?? GapFill.None,
            DateOrder = line.GetValue(dateOrder),
            Decimal = line.GetValue(mark),
            Sheet = line.GetValue(sheet),
        });
        series = line.GetValue(slot) is { } length ? Regridding.InSlots(series, length) : series;
        var intervals = date is null ? [.. series.Intervals()] : series.On(date.Value);
        var warnings = series.Warnings.Concat(series.FilledNote(intervals[0].Start, intervals[^1].End, series.Zone)).ToList();
        if (intervals.FindAll(interval => interval.Value is null) is [var first, ..] missing)
        {
            warnings.Add($"{path}: "
                + $"no value for {Terminal.Count(missing.Count, "interval")}, from {Zones.Show(first.Start, series.Zone)}. "
                + "A scenario refuses such a day, unless --fill zero, previous or linear fills it.");
        }

        if (date is not null && line.GetValue(timeZone) is null && series.Zone == DateTimeZone.Utc && series.Warnings.Count == 0)
        {
            warnings.Add($"{path}: the day runs from midnight UTC. Give --time-zone for a local day.");
        }

        warnings.ForEach(warning => shell.Note($"warning: {warning}"));
        shell.Print(
            line.GetValue(json),
            stream => SeriesView.WriteJson(stream, series, intervals),
            text => SeriesView.WriteText(text, series, intervals, whole: date is not null));
    }

    private static Option<DateTimeZone?> Zone(string name, string description) => Flags.Parsed(name, "Z", description, text =>
        Zones.Find(text) is { } zone ? (zone, null) : ((DateTimeZone?)null, "a zone such as Europe/Vienna, UTC or +10:00"));

    internal static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var known = Enum.GetValues<T>().ToDictionary(value => value.ToString().ToLowerInvariant());
        return Flags.Parsed<T?>(name, string.Join('|', known.Keys), description, text =>
            known.TryGetValue(text, out var value) ? (value, null) : (null, $"one of {string.Join(", ", known.Keys)}"));
    }
}
