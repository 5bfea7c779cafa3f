namespace ClockExchange.Series;

public enum MeterDirection { Import, Export }

/// <summary>One direction of a metering point.</summary>
/// <param name="Id">The metering point id, where the file gives it.</param>
/// <param name="Name">Whose it is, where the file says so.</param>
/// <param name="Direction">Seen from the household.</param>
/// <param name="Energy">In kWh, never below 0, with each interval's quality. Registers and phases are added up.</param>
public sealed record Meter(string? Id, string? Name, MeterDirection Direction, TimeSeries Energy)
{
    /// <summary>The kWh that the grid operator allocated within the community: import covered, or export taken.</summary>
    public TimeSeries? Shared { get; init; }
}

/// <summary>The meters in a portal's export, a community's report or an archive of them.</summary>
/// <param name="Meters">One for each metering point and direction.</param>
/// <param name="Warnings">Doubts about the values, and each column that was left out.</param>
public sealed record MeterFile(IReadOnlyList<Meter> Meters, IReadOnlyList<string> Warnings)
{
    private const int MostProblems = 20;

    /// <summary>Why a column, or a file in an archive, could not be read. The warnings have these too.</summary>
    public IReadOnlyList<string> Faults { get; private init; } = [];

    /// <summary>Reads a file in memory. It never touches the disk.</summary>
    /// <exception cref="InputException">The file holds no meter.</exception>
    public static MeterFile Read(string name, ReadOnlyMemory<byte> bytes, MeterFileOptions options, SeriesLimits? limits = null)
    {
        limits ??= new();
        limits.CheckSize(name, bytes.Length);
        var surveys = FileSurvey.Of(name, bytes, options, limits);
        var notes = surveys.SelectMany(survey => survey.Problems.Concat(survey.LeftOut)).ToList();
        var meters = new List<Meter>();
        foreach (var household in surveys.SelectMany(survey => survey.Energy).GroupBy(flow => (flow.Path, flow.Owner)))
        {
            meters.AddRange(household.First().IsReported ? household.SelectMany(Split) : MetersOf([.. household], notes));
        }

        if (meters.Count == 0)
        {
            throw new InputException(
                notes.Count > 0 ? [.. notes.Take(MostProblems)] : [$"{name}: it holds prices, and no meter."]);
        }

        var doubts = surveys.SelectMany(survey => survey.Doubts).Concat(meters.SelectMany(meter => meter.Energy.Warnings));
        var joined = meters.Index().GroupBy(each => (each.Item.Id ?? $"\0{each.Index}", each.Item.Direction), each => each.Item)
            .Select(periods => Join([.. periods], limits));
        return new([.. joined], [.. doubts.Concat(notes.Select(note => $"Left out {note}")).Distinct()])
        {
            Faults = [.. surveys.SelectMany(survey => survey.Faults).Distinct()],
        };
    }

    /// <summary>The flows through the meter. Those behind it stand in only where the file has no others.</summary>
    private static IEnumerable<Meter> MetersOf(List<Flow> flows, List<string> notes)
    {
        var taken = Find(FlowRole.Import) ?? Find(FlowRole.Load);
        var given = Find(FlowRole.Export) ?? (taken is { Role: FlowRole.Import } ? null : Find(FlowRole.Solar));
        notes.AddRange(flows.Where(flow => flow != taken && flow != given)
            .Select(flow => $"{flow.Path}: {flow.Series.Name}: it does not pass the meter."));

        // With its feed-in beside it, a home's consumption is an import, unless its solar is given too.
        if (taken is { Role: FlowRole.Load } && Find(FlowRole.Solar) is { } solar)
        {
            var net = Regridding.Subtract(taken.Series, solar.Series);
            string[] warnings = [.. net.Warnings, $"{taken.Path}: the meter's flows are worked out as {net.Name}."];
            return Split(taken with { Series = net.With(net.Name, [.. net.Readings()], warnings) });
        }

        var meters = new[] { taken, given }.OfType<Flow>().SelectMany(Split);
        return meters.GroupBy(meter => meter.Direction).Select(direction => direction.Key == MeterDirection.Import
            ? direction.First()
            : direction.Last());

        Flow? Find(FlowRole role) => flows.Find(flow => flow.Role == role);
    }

    /// <summary>A net series is an import and an export. An export that is written below 0 has its sign turned.</summary>
    private static IEnumerable<Meter> Split(Flow flow)
    {
        var isExport = flow.Role is FlowRole.Export or FlowRole.Solar;
        var name = flow.Owner ?? (flow.OwnWords == "" ? null : flow.OwnWords);
        var meter = new Meter(flow.MeterId, name, isExport ? MeterDirection.Export : MeterDirection.Import, flow.Series)
        {
            Shared = flow.Shared,
        };
        if (!flow.Series.Readings().Any(reading => reading.Value < 0))
        {
            return [meter];
        }

        if (isExport)
        {
            var sum = flow.Series.Readings().Select(reading => reading.Value).Where(double.IsFinite).Sum();
            return [meter with { Energy = Part(sum < 0 ? -1 : 1) }];
        }

        return [meter with { Energy = Part(1) },
            meter with { Direction = MeterDirection.Export, Energy = Part(-1), Shared = null }];

        TimeSeries Part(int sign) => flow.Series.With(
            flow.Series.Name,
            [.. flow.Series.Readings().Select(reading => reading with { Value = Math.Max(0, sign * reading.Value) })],
            flow.Series.Warnings);
    }

    /// <summary>An archive may hold one file a month.</summary>
    private static Meter Join(List<Meter> periods, SeriesLimits limits)
    {
        if (periods is [var only])
        {
            return only;
        }

        var shared = periods.Select(meter => meter.Shared).OfType<TimeSeries>().ToList();
        return periods[0] with
        {
            Energy = Joining.Join(periods.ConvertAll(meter => meter.Energy), GapFill.None, limits),
            Shared = shared.Count > 0 ? Joining.Join(shared, GapFill.None, limits) : null,
        };
    }
}
