using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>Makes a scenario from what a folder holds, for the longest run of days that the most homes cover.</summary>
/// <param name="survey">The folder's series. It takes the notes on what is left out.</param>
/// <param name="scenarioFolder">The folder that the scenario will be saved in.</param>
/// <param name="zone">The zone of local days.</param>
/// <param name="fill">How to fill missing values.</param>
public sealed class FolderDraft(FolderSurvey survey, string scenarioFolder, DateTimeZone zone, GapFill fill)
{
    private const int MostOffers = 20;
    private static readonly int[] SlotMinutes = [15, 30, 60];

    private readonly DraftYaml yaml = new(scenarioFolder);

    /// <exception cref="InputException">No file gives a household a whole day.</exception>
    public Draft Write(string folder, string? currency)
    {
        var homes = HomeGrouping.Group(survey.Energy).Select(home => DraftHome.Of(home, fill, survey)).OfType<DraftHome>()
            .ToList();
        var days = LongestRun(homes) ?? throw NoHousehold(folder, homes);
        var used = homes.FindAll(home => home.Days.Contains(days.Start));
        var unused = homes.Except(used).ToList();
        foreach (var home in unused)
        {
            var isOtherPeriod = home.Days.Count > 0 && !used.Exists(other => other.Days.Overlaps(home.Days));
            survey.Warn(Invariant($"{Spelling.Quote(home.Name)} lacks values on {days.Start:uuuu-MM-dd} and is commented out.")
                + (isOtherPeriod ? " If it is another period of one of the homes, "
                + "list that home's files as 'file: [a.csv, b.csv]'." : ""));
        }

        var prices = Prices();
        currency ??= prices.Select(price => price.Series.Unit.Name.Split('/')[0]).FirstOrDefault(code => code.Length == 3)
            ?? Draft.DefaultCurrency;
        var shortest = used.SelectMany(home => home.Parts).Min(part => part.First.Interval) / 60.0;
        var slot = SlotMinutes.FirstOrDefault(minutes => shortest <= minutes, SlotMinutes[^1]);
        return new(DraftYaml.Quote(new DirectoryInfo(folder).Name), zone, days, slot, currency)
        {
            Grid = [.. Grid(prices, currency, days)],
            Members = [.. used.SelectMany(yaml.Member), .. unused.SelectMany(yaml.Member).Select(line => "# " + line)],
            Homes = used.Count,
            Understood =
                [.. used.Select(home => home.Summarise(isUsed: true)), .. unused.Select(home => home.Summarise(isUsed: false))],
        };
    }

    private static DateInterval? LongestRun(List<DraftHome> homes)
    {
        var counts = homes.SelectMany(home => home.Days).CountBy(day => day).ToList();
        var most = counts.Select(count => count.Value).DefaultIfEmpty().Max();
        DateInterval? best = null;
        DateInterval? run = null;
        foreach (var day in counts.Where(count => count.Value == most).Select(count => count.Key).Order())
        {
            run = run is not null && GoesOn(run, day) ? new(run.Start, day) : new(day, day);
            best = best is null || run.Length >= best.Length ? run : best;
        }

        return best;

        bool GoesOn(DateInterval days, LocalDate day) => days.End.PlusDays(1) == day && days.Length < InputLimits.Days
            && homes.TrueForAll(home => home.Days.Contains(day) == home.Days.Contains(days.Start));
    }

    private InputException NoHousehold(string folder, List<DraftHome> homes)
    {
        foreach (var series in homes.SelectMany(home => home.Parts).Select(part => part.Series))
        {
            survey.LeaveOut(
                $"{series.Path}: {series.Name} runs from {Zones.Show(series.Start, zone)} to {Zones.Show(series.End, zone)}, "
                + "and its home has no day with every value. Export more, or give --fill zero, previous or linear.");
        }

        foreach (var path in survey.Prices.Select(price => price.Path).Distinct())
        {
            survey.LeaveOut($"{path}: it holds prices, which need a meter beside them.");
        }

        return new(
            [.. survey.Notes, $"{folder}: no CSV, Excel, JSON or XML file here gives a whole day of meter data in {zone.Id}."]);
    }

    /// <summary>Files with the same series, whose names differ only by their dates, are periods of one.</summary>
    private List<FoundSeries> Prices()
    {
        var prices = new List<FoundSeries>();
        foreach (var periods in survey.Prices.GroupBy(price => (HomeGrouping.Stem(price, isUndated: true), price.Series.Name)))
        {
            try
            {
                prices.Add(FoundSeries.Join(periods, fill));
            }
            catch (InputException error)
            {
                survey.LeaveOut($"{error.Message} If they are not the same prices, rename the files.");
            }
        }

        return prices;
    }

    private IEnumerable<string> Grid(List<FoundSeries> all, string currency, DateInterval days)
    {
        var usable = all.FindAll(price => price.Series.Unit.MayBeIn(currency) && days.All(price.Days.Contains));
        var import = Only(FlowRole.Import) ?? Only(FlowRole.Load);
        var export = Only(FlowRole.Export);
        var spot = (import, export, usable) is (null, null, [var single]) ? single : null;
        if (spot is not null)
        {
            yield return $"import: {yaml.Reference(spot, ", factor: 1, charge: 0.15")}  "
                + $"{Draft.MadeUp} charge: put in your taxes and network tariff";
        }
        else
        {
            yield return import is null ? Draft.MadeUpImport : $"import: {yaml.Reference(import)}";
        }

        yield return (export ?? spot) is { } paid ? $"export: {yaml.Reference(paid)}" : Draft.MadeUpExport;
        if ((import ?? export) is not null)
        {
            yield return "capExport: true  # where the export price is above the import price, lower it";
        }

        var others = all.FindAll(price => price != import && price != export && price != spot);
        foreach (var other in others.Take(MostOffers))
        {
            yield return $"# import: {yaml.Reference(other, ", factor: 1, charge: 0")}  # also in the folder";
        }

        foreach (var file in others.GroupBy(price => (price.Series.Path, Reason: WhyUnused(price))))
        {
            var names = file.Count() == 1 ? file.First().Series.Name : $"{file.Count()} series of prices";
            survey.LeaveOut($"{file.Key.Path}: {names}: {file.Key.Reason} A comment under 'grid' shows how to use it.");
        }

        foreach (var warning in all.Except(others).SelectMany(price => price.Series.Warnings))
        {
            survey.Warn(warning);
        }

        FoundSeries? Only(FlowRole role) => usable.FindAll(price => price.First.Role == role) is [var only] ? only : null;

        string WhyUnused(FoundSeries price)
        {
            if (usable.Contains(price))
            {
                return "nothing says which of the prices is yours.";
            }

            return price.Series.Unit.MayBeIn(currency)
                ? Invariant($"it lacks prices between {days.Start:uuuu-MM-dd} and {days.End:uuuu-MM-dd}.")
                : $"it is not in {currency}.";
        }
    }
}
