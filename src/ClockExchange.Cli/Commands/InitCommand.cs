using System.CommandLine;
using System.Text;
using ClockExchange.Reports;
using ClockExchange.Scenarios.Drafts;
using ClockExchange.Series;
using ClockExchange.Series.Forecasts;
using NodaTime;
using NodaTime.TimeZones;

namespace ClockExchange.Cli.Commands;

internal sealed class InitCommand : ClockxCommand
{
    private const string FileName = "community.yaml";

    private readonly Shell shell;
    private readonly Argument<string?> folder = new("FOLDER")
    {
        Description = "A folder of meter and price files. Without it, the homes are made up.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> file =
        Flags.Path("--out", "FILE", $"The scenario to write. [default: {FileName}, in FOLDER or here]");

    private readonly Option<DateTimeZone?> timeZone = Flags.Parsed(
        "--time-zone", "Z", "The community's zone. [default: this computer's]", text =>
            Zones.Find(text) is { } zone && DateTimeZoneProviders.Tzdb.Ids.Contains(zone.Id)
                ? (zone, null)
                : ((DateTimeZone?)null, "an IANA zone such as Europe/Vienna"));

    private readonly Option<string?> currency = Flags.Parsed<string?>(
        "--currency", "CODE", $"The currency. [default: that of the price files, or {Draft.DefaultCurrency}]", text =>
            (text.ToUpperInvariant(),
                text.Length == 3 && text.All(char.IsAsciiLetter) ? null : "a three-letter code such as EUR"));

    private readonly Option<string[]> unit = new("--unit")
    {
        HelpName = "U",
        Description = "The unit of files that state none, such as kWh or W. Give it again for prices, such as ct/kWh, "
            + "and as FILE=U for one file.",
    };

    private readonly Option<GapFill?> fill = SeriesCommand.Choice<GapFill>("--fill", "How to fill missing values. [default: none]");

    private readonly Option<FlowRole?> role =
        SeriesCommand.Choice<FlowRole>("--role", "What the columns hold whose names do not say it.");

    private readonly Option<DateOrder?> dateOrder =
        SeriesCommand.Choice<DateOrder>("--date-order", "How to read a date such as 01/02/2026, in files that leave it open.");

    private readonly Option<DecimalMark?> mark =
        SeriesCommand.Choice<DecimalMark>("--decimal", "The decimal mark in a number such as 1.234, in files that leave it open.");

    public InitCommand(Shell shell)
        : base(
            "init",
            "Write a commented scenario that works, from a folder of meter files or from nothing.",
            "init --out out/community.yaml",
            "init examples --time-zone Europe/Vienna --out out/meters.yaml")
    {
        this.shell = shell;
        Add(folder);
        AddAll(file, timeZone, currency, unit, fill, role, dateOrder, mark);
    }

    protected override void Run(ParseResult line)
    {
        var source = line.GetValue(folder);
        if (source is not null && !Directory.Exists(source))
        {
            throw new InputException(
                $"{source}: " + (File.Exists(source) ? "this is a file; give its folder." : "there is no such folder."));
        }

        var path = line.GetValue(file) ?? Path.Combine(source ?? "", FileName);
        OutputFile.CheckFolder(Path.GetDirectoryName(path) ?? "");
        if ((Path.Exists(path) && !IsUneditedDraft(path)) || Path.EndsInDirectorySeparator(path)
            || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{path}: init writes a YAML file, and never over one that exists, but for its own unedited draft. "
                + "Give --out with another name.");
        }

        var zone = line.GetValue(timeZone) ?? LocalZone();
        var today = SystemClock.Instance.GetCurrentInstant().InZone(zone).Date;
        var draft = source is null
            ? new("My community", zone, new(today, today.PlusDays(6)), 15, line.GetValue(currency) ?? Draft.DefaultCurrency)
            : FromFolder(line, source, path, zone);
        OutputFile.WriteAll([new(path, stream => stream.Write(Encoding.UTF8.GetBytes(draft.Text)))], shell.Cancellation);
        shell.Print(text => Advise(text, draft, path, assumedZone: line.GetValue(timeZone) is null));
    }

    private static bool IsUneditedDraft(string path) =>
        new FileInfo(path) is { Exists: true, Length: > 0 and <= InputLimits.YamlBytes }
        && Draft.IsUnedited(Encoding.UTF8.GetString(InputFile.ReadBytes(path, InputLimits.YamlBytes).Span));

    private static DateTimeZone LocalZone()
    {
        try
        {
            return DateTimeZoneProviders.Tzdb.GetSystemDefault();
        }
        catch (DateTimeZoneNotFoundException)
        {
            throw new InputException("This computer's time zone is not known. Give --time-zone, such as Europe/Vienna.");
        }
    }

    private static void Advise(TextWriter text, Draft draft, string path, bool assumedZone)
    {
        if (draft.Understood.Count > 0)
        {
            string[] header = ["Household", "Files", "Whole days", "kWh in", "kWh out", "Peak kW"];
            Terminal.Table(text, draft.Understood.Select(Row).Prepend(header));
            text.WriteLine();
        }

        var shown = Terminal.Escape(path);
        text.WriteLine(
            Invariant($"Wrote {shown}: {Terminal.Count(draft.Homes, "household")}, from {draft.Days.Start:uuuu-MM-dd}."));
        if (assumedZone)
        {
            text.WriteLine(
                $"Its time zone is this computer's, {draft.Zone.Id}. If the homes are elsewhere, start again with --time-zone.");
        }

        if (draft.HasMadeUpPrices)
        {
            text.WriteLine("The prices under 'grid' have made-up numbers. Put in your own before you trust a saving.");
        }

        var range = draft.Days.Length > 1 ? Invariant($" --to {draft.Days.End:uuuu-MM-dd}") : "";
        var command = draft.Understood.Count > 0 && draft.Days.Length > Forecaster.Lag ? "backtest" : "clear";
        text.WriteLine($"Next: clockx {command} {Terminal.Argument(shown)}{range} --out out");
    }

    private static string[] Row(HomeSummary home)
    {
        const int MostFiles = 3;
        var files = home.Files.Length > MostFiles ? Joining.Title(home.Files) : string.Join(", ", home.Files);
        var days = home.Days.Length == 0 ? "0" : Invariant($"{home.Days.Length}: {home.Days[0]:uuuu-MM-dd} to {home.Days[^1]:uuuu-MM-dd}");
        return
        [
            home.IsUsed ? home.Name : $"{home.Name} (commented out)", files, days,
            Terminal.Number(home.Taken, 3), Terminal.Number(home.Given, 3), Terminal.Number(home.Peak, 2),
        ];
    }

    /// <summary>A value of <c>--unit</c>, with the name of the file that it is for, if any.</summary>
    private static (string? File, Unit Unit) ParseUnit(string text, string source)
    {
        var at = text.LastIndexOf('=');
        var unit = Unit.Parse(text[(at + 1)..])
            ?? throw new InputException($"--unit must be a unit such as {Unit.Examples}, but is {Spelling.Quote(text)}.");
        var name = at < 0 ? null : Path.GetFileName(text[..at]);
        return name is null || File.Exists(Path.Combine(source, name))
            ? (name, unit)
            : throw new InputException($"--unit names {Spelling.Quote(name)}, but {source} has no such file.");
    }

    private Draft FromFolder(ParseResult line, string source, string path, DateTimeZone zone)
    {
        var units = Array.ConvertAll(line.GetValue(unit) ?? [], text => ParseUnit(text, source));
        var survey = new FolderSurvey(source, path, OptionsFor, shell.Cancellation);
        var scenarioFolder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var draft = new FolderDraft(survey, scenarioFolder, zone, line.GetValue(fill) ?? GapFill.None)
            .Write(source, line.GetValue(currency));
        foreach (var note in survey.Notes)
        {
            shell.Note($"warning: {note}");
        }

        return draft;

        MeterFileOptions OptionsFor(string name) => new(zone)
        {
            Unit = UnitFor(name, Quantity.Energy),
            PriceUnit = UnitFor(name, Quantity.Price),
            Role = line.GetValue(role),
            DateOrder = line.GetValue(dateOrder),
            Decimal = line.GetValue(mark),
        };

        string? UnitFor(string name, Quantity quantity) => units
            .Where(given => given.Unit.Quantity == quantity && (given.File is null || given.File == name))
            .OrderBy(given => given.File is not null).Select(given => given.Unit.Text).LastOrDefault();
    }
}
