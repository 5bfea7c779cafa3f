using System.Text;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Scenarios.Instances;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios;

/// <summary>Builds a file's market for a date, or for the file's own if given null.</summary>
/// <param name="date">The day to cover.</param>
/// <param name="carried">Where the day before left the households' devices, if there was one.</param>
/// <param name="last">The last day of the run, up to which households look ahead; null if that is this day.</param>
public delegate Scenario ScenarioDays(LocalDate? date, CarriedStates? carried = null, LocalDate? last = null);

/// <summary>Opens any file that describes a market: a scenario in YAML or JSON, or an instance of the paper's authors.</summary>
public static class ScenarioFile
{
    /// <summary>More entries than a scenario has at its top, and few enough that a large instance is still streamed.</summary>
    private const int EntriesToTellFormat = 32;

    /// <summary>The last day of a live run. Its households take the prices of later days as not yet published.</summary>
    public static LocalDate NoLastDay => LocalDate.MaxIsoValue;

    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static Scenario Load(string path) => Open(path)(null);

    /// <summary>Parses the file once. The files that it refers to are also read once, however many days are built.</summary>
    /// <param name="path">The file.</param>
    /// <param name="slotMinutes">The length of the slots to build a scenario in, if not its own.</param>
    /// <exception cref="InputException">The file is missing or wrong. Building throws it too.</exception>
    public static ScenarioDays Open(string path, int? slotMinutes = null)
    {
        var (reader, instance) = Parse(path, slotMinutes);
        if (reader is not null)
        {
            return (date, carried, last) => reader.Build(date, carried, last);
        }

        return (date, _, _) =>
            date is null ? instance! : throw new InputException($"{path}: a market in the authors' format has no days.");
    }

    /// <summary>The reader of a scenario, or else the market of a file in the authors' format.</summary>
    internal static (ScenarioReader? Reader, Scenario? Instance) Parse(string path, int? slotMinutes = null)
    {
        var text = InputFile.ReadText(path, InputLimits.InstanceBytes);
        var json = IsJson(path, text.Span);
        using var entries = (json ? new JsonEntries(path, text).Read() : ReadYaml(path, text.Span)).GetEnumerator();
        List<MappingEntry> first = [.. Rest(entries).Take(EntriesToTellFormat)];
        var all = first.Count < EntriesToTellFormat ? first : first.Concat(Rest(entries));
        if (first.Any(entry => !IsProsumer(entry) && ScenarioKeys.Top.Names.Contains(entry.Key))
            || !(json || first.Any(IsProsumer)))
        {
            return (new(path, new(first[0].Line, [.. all]), slotMinutes), null);
        }

        return (null, InstanceReader.Read(path, all));
    }

    private static bool IsProsumer(MappingEntry entry) => entry.Value is Mapping mapping && mapping["type"] is not null;

    private static bool IsJson(string path, ReadOnlySpan<byte> text) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".JSON" => true,
        ".YAML" or ".YML" => false,
        _ => text.TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'/', ..],
    };

    private static IReadOnlyList<MappingEntry> ReadYaml(string path, ReadOnlySpan<byte> text) => text.Length > InputLimits.YamlBytes
        ? throw new InputException(
            $"{path}: the file is larger than the limit of {InputLimits.YamlBytes >> 20} MiB for YAML. Use JSON.")
        : YamlTree.Read(path, Encoding.UTF8.GetString(text)).Entries is [_, ..] entries ? entries
        : throw new InputException($"{path}:1: the file is empty.");

    private static IEnumerable<MappingEntry> Rest(IEnumerator<MappingEntry> entries)
    {
        while (entries.MoveNext())
        {
            yield return entries.Current;
        }
    }
}
