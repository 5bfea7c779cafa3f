using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>A household made from meter files.</summary>
internal sealed record DraftHome(string Name, List<(Role Role, FoundSeries Series)> Parts)
{
    /// <summary>The days on which all its series are whole.</summary>
    public HashSet<LocalDate> Days { get; } =
        [.. Parts[0].Series.Days.Where(day => Parts.TrueForAll(part => part.Series.Days.Contains(day)))];

    /// <summary>
    /// A file whose series each have a role of their own is one home, named after the file. Any other has a home for each series.
    /// Homes of one name are joined, so load.csv and solar.csv may have a column each for the same homes.
    /// </summary>
    public static List<DraftHome> From(IEnumerable<FoundSeries> energy, List<string> notes) =>
    [
        .. energy.GroupBy(series => series.Path).SelectMany(file => Owners([.. file], notes))
            .GroupBy(
                each => string.Concat(each.Owner.EnumerateRunes().Take(InputLimits.NameLength / 2)).Trim(), each => each.Series)
            .Select(home => new DraftHome(home.Key, Choose([.. home.Select(series => (RoleOf(series), series))], notes))),
    ];

    private static Role RoleOf(FoundSeries series) => Roles.Of(series.Name) ?? Roles.Of(series.Stem) ?? Role.Load;

    private static IEnumerable<(string Owner, FoundSeries Series)> Owners(FoundSeries[] file, List<string> notes)
    {
        var (named, stem) = (Array.FindAll(file, series => Roles.Of(series.Name) is not null), Roles.Owner(file[0].Stem));
        var isOneHome = named.Length > 0 && named.DistinctBy(RoleOf).Count() == named.Length
            && (2 * named.Length > file.Length || Array.Exists(named, IsOnlyARole));
        if (isOneHome)
        {
            notes.AddRange(file.Except(named).Select(series =>
                $"Left out {series.Path}: {Spelling.Quote(series.Name)} is not named as an import, an export, a load or solar."));
        }

        return file.Length == 1 ? [(First(stem, Roles.Owner(file[0].Name)), file[0])]
            : isOneHome ? named.Select(series => (First(stem), series))
            : file.Select(series => (First(Roles.Owner(series.Name), series.Name), series));

        static bool IsOnlyARole(FoundSeries series) => Words.WithoutRegister(Roles.Owner(series.Name)).Length == 0;

        static string First(params string[] names) => Array.Find(names, name => !string.IsNullOrWhiteSpace(name)) ?? "home";
    }

    /// <summary>
    /// Takes one view of the home, since adding the meter's flows to the flows behind it would count energy twice.
    /// </summary>
    private static List<(Role Role, FoundSeries Series)> Choose(List<(Role Role, FoundSeries Series)> parts, List<string> notes)
    {
        bool Has(Role role) => parts.Exists(part => part.Role == role);
        Role[] wanted = Has(Role.Load) && Has(Role.Solar) ? [Role.Load, Role.Solar]
            : Has(Role.Import) ? [Role.Import, Has(Role.Export) ? Role.Export : Role.Import]
            : [Role.Load, Has(Role.Export) ? Role.Export : Role.Solar];
        var chosen = parts.Where(part => wanted.Contains(part.Role)).DistinctBy(part => part.Role).ToList();
        notes.AddRange(parts.Except(chosen).Select(part =>
            $"Left out {part.Series.Path}: {Spelling.Quote(part.Series.Name)} may count its home's energy twice."));
        return [.. chosen.OrderBy(part => part.Role is Role.Export or Role.Solar)];
    }
}
