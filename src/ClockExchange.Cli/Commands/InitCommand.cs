using System.CommandLine;
using System.Text;
using ClockExchange.Reports;
using ClockExchange.Scenarios.Drafts;
using ClockExchange.Series;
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
        Description = "The unit of files that state none, such as kWh or W. Give it again for prices, such as ct/kWh.",
    };

    private readonly Option<string?> fill = Flags.Choice(
        "--fill", "How to fill missing values. [default: none]",
        Enum.GetNames<GapFill>().Select(name => name.ToLowerInvariant()));

    public InitCommand(Shell shell)
        : base(
            "init",
            "Write a commented scenario that works, from a folder of meter files or from nothing.",
            "init --out out/community.yaml",
            "init examples --time-zone Europe/Vienna --out out/meters.yaml")
    {
        this.shell = shell;
        Add(folder);
        AddAll(file, timeZone, currency, unit, fill);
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
        if (Path.Exists(path) || Path.EndsInDirectorySeparator(path)
            || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{path}: init writes a new YAML file, and never over one that exists. Give --out with another name.");
        }

        var zone = line.GetValue(timeZone) ?? LocalZone();
        var today = SystemClock.Instance.GetCurrentInstant().InZone(zone).Date;
        var draft = source is null
            ? new("My community", zone, new(today, today.PlusDays(6)), 15, line.GetValue(currency) ?? Draft.DefaultCurrency)
            : FromFolder(line, source, path, zone);
        OutputFile.WriteAll([new(path, stream => stream.Write(Encoding.UTF8.GetBytes(draft.Text)))], shell.Cancellation);
        shell.Print(text => Advise(text, draft, path, assumedZone: line.GetValue(timeZone) is null));
    }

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
        text.WriteLine($"Next: clockx clear {Terminal.Argument(shown)}{range} --out out");
    }

    private Draft FromFolder(ParseResult line, string source, string path, DateTimeZone zone)
    {
        Unit[] units = [.. (line.GetValue(unit) ?? []).Select(text => Unit.Parse(text)
            ?? throw new InputException($"--unit must be a unit such as {Unit.Examples}, but is {Spelling.Quote(text)}."))];
        var filling = Enum.Parse<GapFill>(line.GetValue(fill) ?? "none", ignoreCase: true);
        var survey = new FolderSurvey(source, zone, units, filling, shell.Cancellation);
        var draft =
            new FolderDraft(survey, Path.GetDirectoryName(Path.GetFullPath(path))!).Write(source, line.GetValue(currency));
        foreach (var note in survey.Notes.Distinct())
        {
            shell.Note($"warning: {note}");
        }

        return draft;
    }
}
