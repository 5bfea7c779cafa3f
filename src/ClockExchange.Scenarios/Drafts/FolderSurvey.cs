using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>Reads every meter and price file in a folder, and says what it had to leave out.</summary>
public sealed class FolderSurvey
{
    private static readonly string[] Extensions = [".CSV", ".TSV", ".TXT", ".XLSX"];

    private readonly SeriesCache cache = new();
    private readonly List<(string Path, string Name, SeriesOptions Options, TimeSeries Series)> read = [];
    private readonly GapFill fill;
    private readonly string? energyUnit;
    private readonly string? priceUnit;

    /// <param name="folder">The folder. Those within it are not searched.</param>
    /// <param name="zone">The zone of local days.</param>
    /// <param name="units">The units of files that state none: at most one of energy, and one of prices.</param>
    /// <param name="fill">How to fill missing values.</param>
    /// <param name="cancellation">Stops it between two files.</param>
    public FolderSurvey(string folder, DateTimeZone zone, IEnumerable<Unit> units, GapFill fill, CancellationToken cancellation)
    {
        (Zone, this.fill) = (zone, fill);
        var byQuantity = units.ToLookup(unit => unit.Quantity, unit => unit.Text);
        (energyUnit, priceUnit) = (byQuantity[Quantity.Energy].LastOrDefault(), byQuantity[Quantity.Price].LastOrDefault());

        // Names that start with a dot or ~$ are what editors and spreadsheets leave beside a file.
        foreach (var path in Directory.EnumerateFiles(folder).Order(NaturalOrder.Instance).Where(path =>
            Extensions.Contains(Path.GetExtension(path).ToUpperInvariant())
                && Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..])))
        {
            cancellation.ThrowIfCancellationRequested();
            Try(() => Read(path));
        }

        // Files with the same series, whose names differ only by their dates, are periods of one.
        foreach (var periods in read.GroupBy(each => each.Path).GroupBy(file => (
            Stem: DatedNames.Undated(Path.GetFileNameWithoutExtension(file.Key), DaysOf(file.First().Series)),
            string.Join('\0', file.Select(each => each.Name)))))
        {
            cancellation.ThrowIfCancellationRequested();
            string[] paths = [.. periods.OrderBy(file => file.First().Series.Start).Select(file => file.Key)];
            foreach (var (_, name, options, _) in periods.First())
            {
                Try(() => Add(paths, periods.Key.Stem, name, options), "If they are not one home's files, rename them.");
            }
        }
    }

    public DateTimeZone Zone { get; }

    public List<FoundSeries> Found { get; } = [];

    /// <summary>What was left out and why.</summary>
    public List<string> Notes { get; } = [];

    private void Read(string path)
    {
        var choices = cache.Describe(path, new() { TimeZone = Zone, Fill = fill }).Series
            .Where(choice => choice.Unit is not null || !Words.Has(choice.Name.ToLowerInvariant(), Words.Incidental)).ToList();

        // Beside columns with a unit, one without is a count or a code.
        var stated = choices.FindAll(choice => choice.Unit is not null);
        var unknown = new List<string>();
        foreach (var (name, options, unit) in stated.Count > 0 ? stated : choices)
        {
            var isPrice = Roles.SoundsLikePrices(Path.GetFileNameWithoutExtension(path)) || Roles.SoundsLikePrices(name);
            var given = options with { Unit = unit is not null ? null : isPrice ? priceUnit : energyUnit };
            if (unit is null && given.Unit is null)
            {
                unknown.Add(isPrice ? "--unit EUR/kWh" : "--unit kWh");
                continue;
            }

            Try(() => read.Add((path, name, given, cache.Read(path, given))));
        }

        if (unknown.Count > 0)
        {
            Notes.Add($"Left out {path}: it states no unit for {Spelling.Quote(choices[0].Name)}. "
                + $"Give the right one, such as {unknown[0]}.");
        }
    }

    private DateInterval DaysOf(TimeSeries series) =>
        new(series.Start.InZone(Zone).Date, (series.End - Duration.Epsilon).InZone(Zone).Date);

    private void Add(string[] paths, string sharedStem, string name, SeriesOptions options)
    {
        var series = cache.Read(paths, options);
        var found = FoundSeries.Of(paths, name, options, series, Zone);
        Found.Add(paths.Length > 1 ? found with { Stem = sharedStem } : found);
        if (series.Missing > 0 && series.Intervals().Where(interval => interval.Value is null).ToList() is [var first, ..] gaps)
        {
            Notes.Add($"{found.Path}: {series.Name} lacks {gaps.Count} of its values, from {Zones.Show(first.Start, Zone)}. "
                + "Days with a gap are passed over, unless --fill fills it.");
        }
    }

    private void Try(Action action, string advice = "Try it with 'clockx series', and add it by hand.")
    {
        try
        {
            action();
        }
        catch (InputException error)
        {
            Notes.AddRange(error.Problems.Select(problem => $"Left out {problem} {advice}"));
        }
    }

    /// <summary>Puts flat 2 before flat 10, in every locale.</summary>
    private sealed class NaturalOrder : IComparer<string>
    {
        public static NaturalOrder Instance { get; } = new();

        public int Compare(string? x, string? y) =>
            string.CompareOrdinal(Padded(x), Padded(y)) is not 0 and var order ? order : string.CompareOrdinal(x, y);

        private static string Padded(string? name) =>
            string.Join(' ', Words.Split(name ?? "").Select(word => char.IsAsciiDigit(word[0]) ? word.PadLeft(20, '0') : word));
    }
}
