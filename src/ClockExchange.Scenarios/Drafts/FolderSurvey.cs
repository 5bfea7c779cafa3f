using System.Text.RegularExpressions;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>Reads every meter and price file in a folder, and says what it had to leave out.</summary>
public sealed partial class FolderSurvey
{
    private static readonly string[] Extensions =
        ["", ".CSV", ".TSV", ".TAB", ".TXT", ".DAT", ".NEM12", ".XLSX", ".XLSM", ".XLSB", ".XLS", ".JSON", ".XML", ".ZIP", ".GZ"];

    private readonly List<string> notes = [];

    /// <param name="folder">The folder. Those within it are not searched.</param>
    /// <param name="scenario">The file that will be written, which an earlier run may have left in the folder.</param>
    /// <param name="options">What the user says of a file, by its name.</param>
    /// <param name="cancellation">Stops it between two files.</param>
    public FolderSurvey(string folder, string scenario, Func<string, MeterFileOptions> options, CancellationToken cancellation)
    {
        var limits = new SeriesLimits();
        foreach (var path in Directory.EnumerateFileSystemEntries(folder).Order(NaturalOrder.Instance))
        {
            cancellation.ThrowIfCancellationRequested();

            // Names that start with a dot or ~$ are what editors and spreadsheets leave beside a file.
            if (Path.GetFileName(path) is ['.', ..] or ['~', '$', ..] || Path.GetFullPath(path) == Path.GetFullPath(scenario))
            {
                continue;
            }

            try
            {
                FileSurvey.Of(path, Read(path, limits), options(Path.GetFileName(path)), limits).ForEach(Add);
            }
            catch (InputException error)
            {
                LeaveOut(error.Message);
            }
        }
    }

    /// <summary>What was left out and why, and the doubts about the rest.</summary>
    public IEnumerable<string> Notes => notes.Distinct();

    internal List<Flow> Energy { get; } = [];

    internal List<Flow> Prices { get; } = [];

    internal void LeaveOut(string problem) =>
        notes.Add($"Left out {InOwnWords(problem, "That is a key of a reference, for adding it to the scenario by hand.")}");

    internal void Warn(string doubt) => notes.Add(InOwnWords(doubt, "That is a key of its reference in the scenario."));

    /// <summary>The reader advises flags of <c>clockx series</c>. Those that <c>init</c> lacks are keys of a scenario.</summary>
    private static string InOwnWords(string message, string advice) => SeriesFlag().IsMatch(message)
        ? $"{SeriesFlag().Replace(message, flag => SeriesCache.AsKeys(flag.Value))} {advice}"
        : message;

    private static ReadOnlyMemory<byte> Read(string path, SeriesLimits limits)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: it is a folder, and only the files beside it are read.");
        }

        // A pipe or a device has no length either, and reading one may never end.
        if (new FileInfo(path) is { Exists: true, Length: 0 })
        {
            throw new InputException($"{path}: the file is empty.");
        }

        return Extensions.Contains(Path.GetExtension(path).ToUpperInvariant())
            ? InputFile.ReadBytes(path, limits.Bytes)
            : throw new InputException($"{path}: it is no CSV, Excel, JSON, XML or zip file.");
    }

    private void Add(FileSurvey file)
    {
        Energy.AddRange(file.Energy);
        Prices.AddRange(file.Prices);
        foreach (var problem in file.Problems.Concat(file.LeftOut))
        {
            LeaveOut(problem);
        }

        file.Doubts.ForEach(Warn);
    }

    [GeneratedRegex(" --(?:column|where|sheet|stamps|values|file-zone) ")]
    private static partial Regex SeriesFlag();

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
