using System.Text.RegularExpressions;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>The series of one household, from any number of files.</summary>
internal sealed record HomeFlows(string Name, List<Flow> Flows);

/// <summary>Tells which files are one household's, and names it.</summary>
internal static partial class HomeGrouping
{
    private const string Nameless = "home";

    /// <summary>So much of a metering point id tells apart two members of one name.</summary>
    private const int IdEnding = 6;

    public static List<HomeFlows> Group(List<Flow> flows)
    {
        var byName = flows.GroupBy(
            flow => flow.IsReported ? $"\0{flow.MeterId}" : OwnerOf(flow, isUndated: true), StringComparer.OrdinalIgnoreCase)
            .SelectMany(home => ByMeter([.. home]));
        var homes = new List<HomeFlows>();
        var known = new Dictionary<string, List<HomeFlows>>();
        foreach (var home in byName)
        {
            var keys = home.Flows.Select(flow => flow.MeterId).OfType<string>().Append(Copy().Replace(home.Name, "")).Distinct()
                .ToList();
            var same = keys.SelectMany(key => known.GetValueOrDefault(key, [])).FirstOrDefault(other => AreOne(other, home));
            same?.Flows.AddRange(home.Flows);
            homes.AddRange(same is null ? [home] : []);
            keys.ForEach(key => known[key] = [.. known.GetValueOrDefault(key, []), same ?? home]);
        }

        return Distinguished(homes);
    }

    /// <summary>A file's name without its extensions, and without the part that says which time it covers.</summary>
    public static string Stem(Flow flow, bool isUndated)
    {
        var name = Path.GetFileName(flow.Path);
        var stem = Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name);
        var series = flow.Series;
        var days =
            new DateInterval(series.Start.InZone(series.Zone).Date, (series.End - Duration.Epsilon).InZone(series.Zone).Date);
        return isUndated ? DatedNames.Undated(stem, days) : DatedNames.WithoutDays(stem);
    }

    private static string OwnerOf(Flow flow, bool isUndated)
    {
        // A file for each phase is often told apart by its letter alone.
        var stem = flow.Phase == "" ? Stem(flow, isUndated) : LastLetter().Replace(Stem(flow, isUndated), "");
        var archive = flow.Path.Split('/', Path.DirectorySeparatorChar)[..^1]
            .LastOrDefault(folder => folder.EndsWith(".zip", StringComparison.OrdinalIgnoreCase), ".zip")[..^".zip".Length];
        var header = flow.MeterId is { } id && flow.OwnWords.Contains(id, StringComparison.Ordinal) ? id : flow.OwnWords;
        string?[] names = [flow.Owner, Owners.InFileName(stem), Owners.InFileName(archive), flow.MeterId, header];
        var name = Array.Find(names, name => !string.IsNullOrWhiteSpace(name)) ?? Nameless;
        name = Copy().Match(name) is { Success: true, Index: 0 } ? $"{Nameless} {name}" : name;
        return string.Concat(name.EnumerateRunes().Take(InputLimits.NameLength / 2)).Trim();
    }

    /// <summary>Files of one name are several homes if two metering points in them have the same role.</summary>
    private static IEnumerable<HomeFlows> ByMeter(List<Flow> flows)
    {
        // A name that only looks like a date is kept, unless it is what sets the files of one home apart.
        var names = flows.Select(flow => OwnerOf(flow, isUndated: false)).Distinct().ToList();
        var name = names is [var only] ? only : OwnerOf(flows[^1], isUndated: true);
        var hasTwoMeters = flows.Where(flow => flow.MeterId is not null).GroupBy(flow => flow.Role)
            .Any(role => role.DistinctBy(flow => flow.MeterId).Count() > 1);
        return hasTwoMeters
            ? flows.GroupBy(flow => flow.MeterId).Select(meter => new HomeFlows(name, [.. meter]))
            : [new(name, flows)];
    }

    /// <summary>
    /// Whether two names are one meter's: by its id, or as a second download of its values or of another phase.
    /// </summary>
    private static bool AreOne(HomeFlows one, HomeFlows other)
    {
        var pairs = one.Flows.SelectMany(_ => other.Flows, (a, b) => (A: a, B: b)).ToList();
        var rivals = pairs.FindAll(pair => pair.A.Role == pair.B.Role && pair.A.Phase == pair.B.Phase && pair.A.Overlaps(pair.B));

        // An id that was blanked out is the same in files that contradict each other.
        if (!rivals.TrueForAll(
            pair => pair.A.AgreesWith(pair.B) || pair.A.Series.Intervals().SequenceEqual(pair.B.Series.Intervals())))
        {
            return false;
        }

        var withIds = pairs.FindAll(pair => pair.A.MeterId is not null && pair.B.MeterId is not null);
        if (withIds.Count > 0)
        {
            return withIds.Exists(pair => pair.A.MeterId == pair.B.MeterId);
        }

        var areFiles = pairs.TrueForAll(pair => pair.A.Owner is null && pair.B.Owner is null);
        return areFiles && (rivals.Count > 0 || pairs.TrueForAll(pair => pair.A.Phase != "" && pair.B.Phase != ""));
    }

    private static List<HomeFlows> Distinguished(List<HomeFlows> homes)
    {
        var counts = homes.CountBy(home => home.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return homes.ConvertAll(home =>
        {
            var id = home.Flows[0].MeterId ?? "";
            var wanted = counts[home.Name] > 1 ? $"{home.Name} {id[Math.Max(0, id.Length - IdEnding)..]}".Trim() : home.Name;
            var name = wanted;
            for (var number = 2; !taken.Add(name); number++)
            {
                name = $"{wanted} #{number}";
            }

            return home with { Name = name };
        });
    }

    /// <summary>What a browser or a file manager adds to the name of a second copy.</summary>
    [GeneratedRegex(@" ?\([0-9]{1,2}\)$|(?: -)? (?:copy|kopie|copie)$", RegexOptions.IgnoreCase)]
    private static partial Regex Copy();

    [GeneratedRegex("[ _-][A-Ca-c0-3]$")]
    private static partial Regex LastLetter();
}
