namespace ClockExchange.Series;

/// <summary>A series that is a plausible amount of electricity, before it is known whose it is.</summary>
/// <param name="Flow">With the role that its header or labels name.</param>
/// <param name="Name">Its header and labels.</param>
internal sealed record Candidate(Flow Flow, string Name)
{
    /// <summary>The role that a title, the sheet's name or the file's name gives.</summary>
    public FlowRole? OuterRole { get; init; }

    /// <summary>Whether it is one of several that a column of meters or homes tells apart.</summary>
    public bool IsLabelledAsHome { get; init; }

    public bool StatesUnit { get; init; }

    public double Sum { get; } = Flow.Series.Readings().Select(reading => Math.Abs(reading.Value)).Where(double.IsFinite).Sum();
}

/// <summary>Sorts the series of one table into prices, a household's possible energy, and the rest.</summary>
internal sealed class PartSurvey(
    FileSurvey survey, SeriesFile file, SeriesOptions options, MeterFileOptions given, SeriesLimits limits)
{
    /// <summary>In kW. A member of a local market stays below both, and Wh that are read as kWh do not.</summary>
    private const double HighestMean = 100;
    private const double HighestPeak = 2000;

    /// <summary>A day with its extra hour.</summary>
    private const int LongestInterval = Stamp.WholeDay + Stamp.Hour;

    private readonly string stem = Path.GetFileNameWithoutExtension(file.Path);

    public List<Candidate> Candidates()
    {
        if (file.Times.Doubt is { } doubt)
        {
            throw doubt;
        }

        if (file.IsUndated || file.IsForecast)
        {
            throw file.Problem(file.IsUndated ? "its rows have no date." : "it is a forecast, and no meter's record.");
        }

        if (file.Values.Any(column => column.Meter is not null))
        {
            survey.Energy.AddRange(new ReportSurvey(survey, file, options, limits).Flows());
            return [];
        }

        var choices = SeriesChoices.Of(file).FindAll(IsMain);
        if (choices.Count == 0)
        {
            throw file.Problem("no column holds a number.");
        }

        var candidates = new List<Candidate>();
        var hasUnits = choices.Exists(choice => UnitOf(choice) is { Quantity: Quantity.Energy });
        var medium = OtherMedium();
        foreach (var choice in choices)
        {
            survey.Try(() => Sort(choice, hasUnits, medium, candidates));
        }

        return candidates;
    }

    private void Sort(SeriesChoice choice, bool othersHaveUnits, string? medium, List<Candidate> candidates)
    {
        var unit = UnitOf(choice);
        var soundsLikePrice = Vocabulary.IsPrice(choice.Header) || Vocabulary.IsPrice(stem);
        var isPrice = unit is null ? soundsLikePrice : unit.Quantity == Quantity.Price;
        var kind = medium ?? (isPrice ? Vocabulary.OtherMedium(choice.Name) : OtherKind(choice, unit));
        var givenUnit = isPrice ? given.PriceUnit : given.Unit;
        if (kind is not null)
        {
            survey.LeaveOut(choice.Name, $"this is {kind}.");
        }
        else if (unit is null && othersHaveUnits && !isPrice && choice.Role is null)
        {
            survey.LeaveOut(choice.Name, "unlike the other columns, it states no unit.");
        }
        else if (unit is null && givenUnit is null)
        {
            var example = isPrice ? $"{Currency.CodeWithin(choice.Header) ?? "EUR"}/kWh" : "kWh";
            survey.LeaveOut(choice.Name, $"it states no unit. Give the right one, such as --unit {example}.");
        }
        else if (isPrice)
        {
            var price = Build(choice, unit is null ? givenUnit : null);
            survey.Prices.Add(price with { Role = choice.Role ?? Vocabulary.RoleIn(stem) });
        }
        else
        {
            var flow = Build(choice, unit is null ? givenUnit : null);
            if (Implausible(flow) is { } reason)
            {
                survey.LeaveOut(choice.Name, reason);
                return;
            }

            candidates.Add(Describe(choice, flow) with { StatesUnit = unit is not null });
        }
    }

    private static string? OtherKind(SeriesChoice choice, Unit? unit)
    {
        if (unit is { Quantity: Quantity.Temperature } or { IsPerArea: true })
        {
            return "weather or a temperature";
        }

        var isCode = unit is null && Vocabulary.RoleIn(choice.Header) is null
            && (Words.NamesId(choice.Header) || QualityMarks.IsHeader(choice.Header) || HoldsOneId(choice.Columns[0]));
        return Vocabulary.Objection(choice.Name) ?? (isCode ? "an id or a mark" : null);
    }

    private static bool HoldsOneId(ValueColumn column)
    {
        const double LeastId = 10_000;
        return column.Numbers[0] >= LeastId && double.IsInteger(column.Numbers[0])
            && column.Numbers.All(column.Numbers[0].Equals);
    }

    private static string? Implausible(Flow flow)
    {
        var known = flow.Series.Readings().Where(reading => !double.IsNaN(reading.Value)).ToList();
        if (known.Count == 0)
        {
            return "it has no value.";
        }

        if (flow.Interval > LongestInterval)
        {
            return "its intervals are longer than a day. Export quarter-hours or hours.";
        }

        var mean = known.Sum(reading => Math.Abs(reading.Value)) * Stamp.Hour / known.Sum(reading => reading.Length);
        var peak = known.Max(reading => Math.Abs(reading.Value) * Stamp.Hour / reading.Length);
        return mean > HighestMean || peak > HighestPeak
            ? Invariant(
                $"in {flow.Series.Unit.Text} it has a mean of {mean:N0} kW and a peak of {peak:N0}, which is no household's. ")
                + "Check its unit and its highest values."
            : null;
    }

    private Flow Build(SeriesChoice choice, string? unit)
    {
        var reference = options with { Column = choice.Column, Where = choice.Where, Unit = unit };
        var selection = ColumnSelection.Of(file, choice.Columns, choice.Filters);
        var series = SeriesBuilder.Build(file, reference, selection, unit is null ? null : Unit.Parse(unit), null, limits);
        return new(survey.Path, reference, series, null);
    }

    private Candidate Describe(SeriesChoice choice, Flow flow)
    {
        // A label that all rows share may say that a column named consumption holds the feed-in.
        var shared = SharedLabels().Select(Vocabulary.RoleIn).OfType<FlowRole>().ToList();
        var isFeedIn = Vocabulary.RoleIn(choice.Label) is null && shared.Contains(FlowRole.Export) && file.Values.Length == 1;
        var titled = file.Titles.Where(row => !Vocabulary.IsAboutCustomer(row[0])).SelectMany(row => row)
            .Select(Vocabulary.RoleInTitle).OfType<FlowRole>().Distinct().ToList();
        var owner = string.Join(' ', Owners.InHeader(choice.Label), Owners.InHeader(choice.Header)).Trim();
        var isLabelledAsHome = choice.Filters.Exists(filter => NamesHome(filter.Label, choice.Row));
        var described = flow with
        {
            Role = isFeedIn ? FlowRole.Export : choice.Role,
            MeterId = IdOf(choice),
            OwnWords = isLabelledAsHome ? HomeLabel(choice) : owner,
            Phase = choice.HasAllPhases ? "" : Owners.PhaseIn(choice.Name),
        };
        return new(described, choice.Name)
        {
            OuterRole = Only(shared.Distinct()) ?? Vocabulary.RoleInTitle(options.Sheet ?? "") ?? Only(titled)
                ?? Vocabulary.RoleInTitle(stem),
            IsLabelledAsHome = isLabelledAsHome || given.KnownIdIn(choice.Name) is not null,
        };

        static FlowRole? Only(IEnumerable<FlowRole> roles) => roles.ToList() is [var only] ? only : null;
    }

    private static bool NamesHome(LabelColumn label, int row) =>
        Owners.NamesHome(label.Name) || Owners.IsCustomerId(label.Name, label[row]);

    private static string HomeLabel(SeriesChoice choice)
    {
        var label = choice.Filters.First(filter => NamesHome(filter.Label, choice.Row)).Label;
        var text = label[choice.Row];
        return text.All(char.IsAsciiDigit) && Owners.IdIn(text) is null ? $"{label.Name} {text}" : text;
    }

    private string? IdOf(SeriesChoice choice)
    {
        var labelled = file.Labels.Where(label => Owners.NamesMeteringPoint(label.Name)).Select(label => label[choice.Row])
            .FirstOrDefault(text => text.Any(char.IsAsciiDigit));
        var titled = file.Titles.SelectMany(row => row).Select(IdIn).OfType<string>().Distinct().ToList();
        return labelled ?? IdIn(choice.Name) ?? (titled is [var only] ? only : IdIn(stem));

        string? IdIn(string text) => given.KnownIdIn(text) ?? Owners.IdIn(text);
    }

    private bool IsMain(SeriesChoice choice)
    {
        var isMainRow = file.MainRows is not var (label, value)
            || choice.Filters.TrueForAll(filter => filter.Label.Name != label || filter.Texts.Contains(value));
        return isMainRow && (choice.Columns[0].IsMain || !file.Values.Any(column => column.IsMain));
    }

    private Unit? UnitOf(SeriesChoice choice) =>
        choice.Columns[0].Unit ?? StatedUnits.OfLabel(file.UnitColumn?[choice.Row] ?? "") ?? file.TitleUnit;

    private IEnumerable<string> SharedLabels() => file.Labels
        .Where(label => label.Texts.Count == 1 && !QualityMarks.IsColumn(label) && !Words.Has(label.Name, Words.FreeText))
        .Select(label => label.Texts[0]);

    /// <summary>What the whole table is of, if that is not electricity. Gas is often given in kWh too.</summary>
    private string? OtherMedium()
    {
        var labels = file.Labels.Where(label => label != file.UnitColumn)
            .SelectMany(label => label.Texts.Take(Heading.SampleRows));
        var namesMedia = labels.Any(text => Vocabulary.IsElectricity(text) || Vocabulary.OtherMedium(text) is not null);
        var units = namesMedia ? [] : file.UnitColumn?.Texts ?? [];

        // A longer title may be a supplier's name or an address.
        var titles = file.Titles.SelectMany(row => row).Where(cell => !cell.Contains(' '));
        var namesPower = file.Values.Any(column => Vocabulary.IsElectricity(column.FullName));
        var names = namesPower ? [] : titles.Append(options.Sheet ?? "").Append(stem);
        return units.Concat(SharedLabels()).Concat(names).Select(Vocabulary.OtherMedium).FirstOrDefault(kind => kind is not null);
    }
}
