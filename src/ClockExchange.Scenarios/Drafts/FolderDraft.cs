using System.Text.Encodings.Web;
using System.Text.Json;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>Makes a scenario from what a folder holds, for the longest run of days that the most homes cover.</summary>
/// <param name="survey">The folder's series. It takes the notes on what is left out.</param>
/// <param name="home">The folder that the scenario will be saved in.</param>
public sealed class FolderDraft(FolderSurvey survey, string home)
{
    /// <exception cref="InputException">No file gives a household a whole day.</exception>
    public Draft Write(string folder, string? currency)
    {
        var homes = DraftHome.From(survey.Found.Where(series => series.Unit.Quantity == Quantity.Energy), survey.Notes);
        var days = LongestRun(homes) ?? throw new InputException(
        [
            .. survey.Notes.Distinct().Take(20),
            $"{folder}: no CSV, TSV or XLSX file here gives a whole day of meter data in {survey.Zone.Id}.",
        ]);
        var covering = homes.ToLookup(each => each.Days.Contains(days.Start));
        survey.Notes.AddRange(covering[false].Select(each => Invariant(
            $"{Spelling.Quote(each.Name)} lacks values on {days.Start:uuuu-MM-dd} and is commented out.")
            + (each.Days.Count > 0 && !covering[true].Any(other => other.Days.Overlaps(each.Days))
                ? " If it is another period of one of the homes, list that home's files as 'file: [a.csv, b.csv]'."
                : "")));

        var prices = survey.Found.FindAll(series => series.Unit.Quantity == Quantity.Price);
        currency ??= prices.Select(series => series.Unit.Name.Split('/')[0]).FirstOrDefault(code => code.Length == 3)
            ?? Draft.DefaultCurrency;
        var shortest = covering[true].SelectMany(each => each.Parts).Min(part => part.Series.Interval).TotalMinutes;
        return new(
            Quote(new DirectoryInfo(folder).Name), survey.Zone, days, shortest <= 15 ? 15 : shortest <= 30 ? 30 : 60, currency)
        {
            Grid = [.. Grid(prices, prices.FindAll(series => series.Unit.MayBeIn(currency) && days.All(series.Days.Contains)))],
            Members = [.. covering[true].SelectMany(Lines), .. covering[false].SelectMany(Lines).Select(line => "# " + line)],
            Homes = covering[true].Count(),
        };
    }

    private static DateInterval? LongestRun(List<DraftHome> homes)
    {
        var counts = homes.SelectMany(each => each.Days).CountBy(day => day).ToList();
        var most = counts.Select(count => count.Value).DefaultIfEmpty().Max();
        DateInterval? best = null, run = null;
        foreach (var day in counts.Where(count => count.Value == most).Select(count => count.Key).Order())
        {
            var goesOn = run?.End.PlusDays(1) == day && run.Length < InputLimits.Days
                && homes.TrueForAll(each => each.Days.Contains(day) == each.Days.Contains(run.Start));
            run = new(goesOn ? run!.Start : day, day);
            best = run.Length >= (best?.Length ?? 0) ? run : best;
        }

        return best;
    }

    /// <summary>A JSON string, which YAML reads as text whatever it holds.</summary>
    private static string Quote(string text) => "\"" + string.Concat(text.EnumerateRunes().Select(letter =>
        letter.IsBmp ? JsonEncodedText.Encode($"{letter}", JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value : $"{letter}"))
        + "\"";

    private IEnumerable<string> Grid(List<FoundSeries> all, List<FoundSeries> usable)
    {
        FoundSeries? Only(Role role) =>
            usable.FindAll(series => (Roles.Of(series.Name) ?? Roles.Of(series.Stem)) == role) is [var only] ? only : null;
        var (import, export) = (Only(Role.Import), Only(Role.Export));
        var spot = (import, export, usable) is (null, null, [var single]) ? single : null;
        var made = $"{Draft.MadeUp} charge: put in your taxes and network tariff";
        yield return spot is not null ? $"import: {Reference(spot, ", factor: 1, charge: 0.15")}  {made}"
            : import is not null ? $"import: {Reference(import)}"
            : Draft.MadeUpImport;
        yield return (export ?? spot) is { } paid ? $"export: {Reference(paid)}" : Draft.MadeUpExport;
        if ((import ?? export) is not null)
        {
            yield return "capExport: true  # where the export price is above the import price, lower it";
        }

        foreach (var other in all.Except([import, export, spot]).OfType<FoundSeries>().Take(20))
        {
            yield return $"# import: {Reference(other, ", factor: 1, charge: 0")}  # also in the folder";
        }
    }

    private IEnumerable<string> Lines(DraftHome household)
    {
        yield return $"- name: {Quote(household.Name)}";
        yield return "  devices:";
        foreach (var (role, series) in household.Parts)
        {
            var gives = role is Role.Export or Role.Solar;
            var sign = series.Signs switch { (false, _) => "", (true, false) when gives => ", factor: -1", _ => ", atLeast: 0" };
            yield return $"    - {{type: {(gives ? "solar" : "load")}, profile: {Reference(series, sign)}}}"
                + (role == Role.Export ? "  # what the meter exported" : "");
            if (!gives && series.Signs.Below && household.Parts.Count == 1)
            {
                yield return $"    - {{type: solar, profile: {Reference(series, ", factor: -1, atLeast: 0")}}}  # its surplus";
            }
        }
    }

    private string Reference(FoundSeries series, string more = "")
    {
        var options = series.Options;
        var where = options.Where.GroupBy(condition => condition.Column, condition => Quote(condition.Value))
            .Select(column => $"{Quote(column.Key)}: [{string.Join(", ", column)}]");
        var files = Array.ConvertAll(
            series.Paths, path => Quote(Path.GetRelativePath(home, path).Replace(Path.DirectorySeparatorChar, '/')));
        return $"{{file: {(files is [var only] ? only : $"[{string.Join(", ", files)}]")}"
            + (options.Column is [_, ..] column ? $", column: {Quote(column)}" : "")
            + (options.Where.Count > 0 ? $", where: {{{string.Join(", ", where)}}}" : "")
            + (options.Unit is { } unit ? $", unit: {Quote(unit)}" : "")
            + (options.Fill == GapFill.None ? "" : $", fill: {options.Fill.ToString().ToLowerInvariant()}") + more + "}";
    }
}
