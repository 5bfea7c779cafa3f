namespace ClockExchange.Series;

/// <summary>Makes one flow of each metering point in a community's report.</summary>
internal sealed class ReportSurvey(FileSurvey survey, SeriesFile file, SeriesOptions options, SeriesLimits limits)
{
    /// <summary>The report gives millionths of a kWh.</summary>
    private const double Rounding = 1e-5;

    public List<Flow> Flows()
    {
        var flows = new List<Flow>();
        foreach (var meter in file.Values.Where(column => column.Meter is not null).GroupBy(column => column.Meter!.Id))
        {
            survey.Try(() => flows.AddRange(FlowOf([.. meter]) is { } flow ? [flow] : []));
        }

        return flows;
    }

    private Flow? FlowOf(List<ValueColumn> columns)
    {
        var meter = columns[0].Meter!;
        var measured = Find(ReportedAmount.Measured);
        var takingPart = Find(ReportedAmount.TakingPart);
        var isPartial = measured is not null && takingPart is not null
            && measured.Numbers.Zip(takingPart.Numbers).Any(pair => Math.Abs(pair.First - pair.Second) > Rounding);
        var used = isPartial ? takingPart : measured ?? takingPart;
        if (used is null || meter.Direction is not { } direction)
        {
            var reason = used is null ? "the report has no data for it." : "the report gives it no direction.";
            survey.LeaveOut($"{meter.Name} {meter.Id}".Trim(), reason);
            return null;
        }

        if (isPartial)
        {
            survey.Doubts.Add(
                $"{file.Path}: only a share of {Spelling.Quote(meter.Id)} takes part in this community, and is used.");
        }

        var series = Build(used);
        var isImport = direction == MeterDirection.Import;
        var allocated = Find(isImport ? ReportedAmount.Covered : ReportedAmount.Surplus) is { } column ? Build(column) : null;

        // The id alone names the measured column, also in next month's report.
        var reference = options with { Column = used.IsMain ? meter.Id : used.Name };
        return new(survey.Path, reference, series, isImport ? FlowRole.Import : FlowRole.Export)
        {
            MeterId = meter.Id,
            Owner = meter.Name == "" ? meter.Id : meter.Name,
            IsReported = true,
            Shared = isImport || allocated is null ? allocated : Regridding.Subtract(series, allocated),
        };

        // Where a report has both kinds of surplus, the later is that of this community.
        ValueColumn? Find(ReportedAmount amount) =>
            columns.FindLast(column => column.Meter!.Amount == amount && column.HasValues);
    }

    private TimeSeries Build(ValueColumn column) =>
        SeriesBuilder.Build(file, options, ColumnSelection.Of(file, [column], []), null, Quantity.Energy, limits);
}
