using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>A household made from meter files. Each of its series becomes a device.</summary>
internal sealed record DraftHome(string Name, List<FoundSeries> Parts)
{
    private const long HourSeconds = 3600;

    /// <summary>The days on which all its series are whole.</summary>
    public HashSet<LocalDate> Days { get; } = [.. Parts[0].Days.Where(day => Parts.TrueForAll(part => part.Days.Contains(day)))];

    /// <summary>Whether its series are the two registers of a meter, which may both count in one slot.</summary>
    public bool HasBothRegisters => Parts.Exists(part => !part.Gives) && Parts.Exists(part => part.First.Role == FlowRole.Export);

    /// <summary>Whether its only series is a net one, whose part below 0 is its surplus.</summary>
    public bool IsNet => Parts.TrueForAll(part => !part.Gives) && Parts.Exists(part => part.Below > 0);

    /// <summary>The household, or null after telling the survey why there is none.</summary>
    public static DraftHome? Of(HomeFlows home, GapFill fill, FolderSurvey survey)
    {
        var parts = new List<FoundSeries>();
        try
        {
            foreach (var role in OneView(WithExportByName(home.Flows), survey).GroupBy(flow => flow.Role))
            {
                // Phases add up, unless their total is there too.
                var hasTotal = role.Any(flow => flow.Phase == "");
                LeaveOut(role.Where(flow => hasTotal && flow.Phase != ""), "it is a part of another file's total.", survey);
                parts.AddRange(role.Where(flow => !hasTotal || flow.Phase == "").GroupBy(PhaseOf)
                    .Select(periods => Join([.. periods], fill, survey)));
            }
        }
        catch (InputException error)
        {
            var files = Words.List(home.Flows.Select(flow => Path.GetFileName(flow.Path)).Distinct());
            survey.LeaveOut($"{error.Message} If {files} are not one home's files, rename them.");
            return null;
        }

        // A register that never counts makes no device, but a member of a community's report stays one.
        var idle = parts.FindAll(part => part.Above + part.Below == 0 && !part.First.IsReported);
        var told = idle.Where(part => idle.Count == parts.Count || part.First.Owner is null);
        LeaveOut(told.Select(part => part.First), "it is always 0.", survey);
        parts = [.. parts.Except(idle).OrderBy(part => part.Gives)];
        parts.ForEach(part => Warn(part, survey));
        return parts.Count > 0 ? new(home.Name, parts) : null;
    }

    public HomeSummary Summarise(bool isUsed)
    {
        var taken = Parts.Where(part => !part.Gives).ToList();
        var given = Parts.Where(part => part.Gives).Sum(part => Math.Max(part.Above, part.Below));
        string[] files = [.. Parts.SelectMany(part => part.Paths).Select(path => Path.GetFileName(path)).Distinct()];
        var peak = Parts.GroupBy(part => part.Gives).Max(side => side.Sum(part => part.Peak));
        return new(
            Name, files, [.. Days.Order()], taken.Sum(part => part.Above), IsNet ? taken.Sum(part => part.Below) : given, peak)
        {
            IsUsed = isUsed,
        };
    }

    private static string PhaseOf(Flow flow) =>
        flow.Phase != "" ? flow.Phase : Owners.PhaseIn(HomeGrouping.Stem(flow, isUndated: false));

    /// <summary>In a file's name, "export" is a direction once another file has the home's import for the same time.</summary>
    private static List<Flow> WithExportByName(List<Flow> flows)
    {
        return flows.ConvertAll(flow => IsExport(flow) ? flow with { Role = FlowRole.Export } : flow);

        bool IsExport(Flow flow) => flow.IsRoleAssumed && SaysExport(flow)
            && flows.Exists(
                other => other.Role is FlowRole.Import or FlowRole.Load && !SaysExport(other) && other.Overlaps(flow));

        static bool SaysExport(Flow flow) => Words.Split(Path.GetFileName(flow.Path)).Contains("export");
    }

    /// <summary>
    /// Takes one view of the home, since adding the meter's flows to the flows behind it would count energy twice.
    /// </summary>
    private static List<Flow> OneView(List<Flow> flows, FolderSurvey survey)
    {
        // A file that names no role and one that says consumption may well be two months of one meter.
        if (Has(FlowRole.Load) && flows.TrueForAll(flow => flow.Role != FlowRole.Import || flow.IsRoleAssumed))
        {
            flows = flows.ConvertAll(flow => flow.Role == FlowRole.Import ? flow with { Role = FlowRole.Load } : flow);
        }

        FlowRole[] wanted = [FlowRole.Load, Has(FlowRole.Export) ? FlowRole.Export : FlowRole.Solar];
        if (Has(FlowRole.Load) && Has(FlowRole.Solar))
        {
            wanted = [FlowRole.Load, FlowRole.Solar];
        }
        else if (Has(FlowRole.Import))
        {
            var isLoad = flows.TrueForAll(flow => flow.Role != FlowRole.Import || flow.IsRoleAssumed) && !Has(FlowRole.Export);
            wanted = [FlowRole.Import, isLoad ? FlowRole.Solar : FlowRole.Export];
        }

        var chosen = flows.FindAll(flow => wanted.Any(role => role == flow.Role));
        LeaveOut(flows.Except(chosen), "it may count its home's energy twice.", survey);
        return chosen;

        bool Has(FlowRole role) => flows.Exists(flow => flow.Role == role);
    }

    /// <summary>Joins the periods, without the files that only repeat the best ones as days or as a counter.</summary>
    private static FoundSeries Join(List<Flow> periods, GapFill fill, FolderSurvey survey)
    {
        var best = periods.GroupBy(flow => flow.Preference).MinBy(tier => tier.Key)!.ToList();
        var repeats = periods.Except(best).Where(flow => (flow.Interval > HourSeconds && best[0].Interval <= HourSeconds)
            || best.Exists(other => other.Overlaps(flow) && other.AgreesWith(flow))).ToList();
        LeaveOut(repeats, $"{Path.GetFileName(best[0].Path)} has the same meter in a better form.", survey);
        return FoundSeries.Join(periods.Except(repeats), fill);
    }

    private static void Warn(FoundSeries part, FolderSurvey survey)
    {
        var series = part.Series;
        foreach (var warning in series.Warnings)
        {
            survey.Warn(warning);
        }

        if (part.First.Interval > HourSeconds)
        {
            survey.Warn(
                $"{series.Path}: {series.Name} has one value for {Lengths.Show(part.First.Interval)}, which is spread evenly. "
                + "Export quarter-hours or hours, or the saving will be wrong.");
        }

        if (series.Missing > 0 && series.Intervals().Where(interval => interval.Value is null).ToList() is [var first, ..] gaps)
        {
            survey.Warn(
                $"{series.Path}: {series.Name} lacks {gaps.Count} of its values, from {Zones.Show(first.Start, series.Zone)}. "
                + "Days with a gap are passed over, unless --fill zero, previous or linear fills it.");
        }
    }

    private static void LeaveOut(IEnumerable<Flow> flows, string reason, FolderSurvey survey)
    {
        foreach (var flow in flows)
        {
            survey.LeaveOut($"{flow.Path}: {flow.Series.Name}: {reason}");
        }
    }
}

/// <summary>What was understood of a household, over all of its files.</summary>
/// <param name="Name">Its name as a member.</param>
/// <param name="Files">Without their folder.</param>
/// <param name="Days">Those for which it has every value, in order.</param>
/// <param name="Taken">The kWh of its import or its load.</param>
/// <param name="Given">The kWh of its export or its solar.</param>
/// <param name="Peak">Its highest kW, either way.</param>
public sealed record HomeSummary(string Name, string[] Files, LocalDate[] Days, double Taken, double Given, double Peak)
{
    /// <summary>Whether it has the scenario's days. Otherwise it is commented out.</summary>
    public bool IsUsed { get; init; }
}
