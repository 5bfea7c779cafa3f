using NodaTime;

namespace ClockExchange.Series;

/// <summary>What a column of a community's report gives for its metering point.</summary>
internal enum ReportedAmount
{
    /// <summary>The import or the export.</summary>
    Measured,

    /// <summary>The part of it that takes part in this community, for a meter that is in several.</summary>
    TakingPart,

    /// <summary>The part of the import that the community covered.</summary>
    Covered,

    /// <summary>The part of the export that the community left over.</summary>
    Surplus,
    Other,
}

/// <summary>The metering point that a report's column belongs to.</summary>
internal sealed record ReportedMeter(string Id, string Name, MeterDirection? Direction, ReportedAmount Amount);

/// <summary>
/// The report that an Austrian energy community gets from its grid operator, through the EDA portal. Rows above the data give
/// each column's metering point, its name, its direction and what it holds.
/// </summary>
internal static class EdaReport
{
    private const int HeaderRows = 30;
    private const string QualityHeader = "MM";

    private static readonly string[] IdLabels = ["meteringpointid", "meteringpoint", "zahlpunkt", "zahlpunktnummer"];
    private static readonly string[] NameLabels = ["name", "zahlpunktbezeichnung"];
    private static readonly string[] DirectionLabels = ["energydirection", "energierichtung"];
    private static readonly string[] CodeLabels = ["metercode"];

    /// <summary>How the codes open, without case, accents and spaces. A report of 2024 or later has all of them.</summary>
    private static readonly (string Opening, ReportedAmount Amount)[] Codes =
    [
        ("gesamtverbrauch", ReportedAmount.Measured),
        ("gesamtegemeinschaftlicheerzeugung", ReportedAmount.Measured),
        ("verbrauchltmessung", ReportedAmount.TakingPart),
        ("erzeugungltmessung", ReportedAmount.TakingPart),
        ("eigendeckunggemeinschaftliche", ReportedAmount.Covered),
        ("gesamtuberschusserzeugung", ReportedAmount.Surplus),
        ("restuberschuss", ReportedAmount.Surplus),
    ];

    public static bool Is(Table table) => RowOf(table, IdLabels) >= 0 && RowOf(table, DirectionLabels) >= 0;

    public static SeriesFile Read(Table table, SeriesOptions options)
    {
        var first = Enumerable.Range(RowOf(table, IdLabels), table.Rows - RowOf(table, IdLabels)).FirstOrDefault(IsDated, -1);
        if (first < 0)
        {
            throw new InputException(
                $"{table.Path}: this community's report has no row with a time. Export it by quarter-hours.");
        }

        var (rows, times) = Times(table, first, options);
        var columns = Describe(table, first);
        var numbers =
            Columns.ReadNumbers(table, rows, columns.ConvertAll(column => (column.Index, column.Name)), options.Decimal);
        var idRow = RowOf(table, IdLabels);
        foreach (var ((index, _, meter), values) in columns.Zip(numbers))
        {
            values.Unit ??= Unit.Parse("kWh");
            values.Meter = meter;
            values.IsMain = meter is { Amount: ReportedAmount.Measured };
            if (table[idRow, index + 1] is QualityHeader)
            {
                values.Quality = QualityMarks.Read(Columns.ReadLabels(table, rows, index + 1, QualityHeader));
            }

            CheckSum(table, first - 1, index, values);
        }

        // A meter whose settings change within the period has its columns twice.
        ValueColumn[] merged = [.. numbers.GroupBy(column => column.Name).Select(group => group.Aggregate(Merge))];
        return new(table.Path, Array.ConvertAll(rows, table.Line), times, merged, []) { Warnings = table.Warnings };

        bool IsDated(int row) => (StampText.TryParse(table[row, 0], bareNumbers: false, out var stamp, out _) && stamp.HasDate)
            || StampText.TrySerial(table[row, 0], table.SerialDays, out _);
    }

    /// <summary>The report's metering points, as a list of members. Each row's line is the column that it comes from.</summary>
    public static Table Participants(Table table)
    {
        var list = table.EmptyCopy();
        list.AddRow(["name", "meters"], 1);
        foreach (var (index, _, meter) in Describe(table, RowOf(table, IdLabels) + 1).DistinctBy(column => column.Meter?.Id))
        {
            if (meter is not null)
            {
                list.AddRow([meter.Name == "" ? meter.Id : meter.Name, meter.Id], index + 1);
            }
        }

        return list;
    }

    private static int RowOf(Table table, string[] labels) => Enumerable.Range(0, Math.Min(table.Rows, HeaderRows))
        .FirstOrDefault(row => table[row, 0].Length < 30 && labels.Contains(Plain(table[row, 0])), -1);

    private static string Plain(ReadOnlySpan<char> text) => string.Concat(Words.Split(text.ToString()));

    /// <summary>Reads the first column alone, as a table of its own. Stamps are starts, on Austria's clock.</summary>
    private static (int[] Rows, RowTimes Times) Times(Table table, int first, SeriesOptions options)
    {
        var stamps = table.EmptyCopy();
        stamps.AddRow(["time", "row"], table.Line(first));
        for (var row = first; row < table.Rows; row++)
        {
            stamps.AddRow([table[row, 0].ToString(), Invariant($"{row}")], table.Line(row));
        }

        var file = TableFiles.Read(TableFiles.HeadingOf(stamps), options with { DateOrder = options.DateOrder ?? DateOrder.Dmy });
        table.Warnings.AddRange(file.Warnings);
        var times = file.Times with { Side = StampSide.Start, Zone = DateTimeZoneProviders.Tzdb["Europe/Vienna"] };
        return (Array.ConvertAll(file.Values[0].Numbers, row => (int)row), times);
    }

    private static List<(int Index, string Name, ReportedMeter? Meter)> Describe(Table table, int first)
    {
        var idRow = RowOf(table, IdLabels);
        var nameRow = RowOf(table, NameLabels);
        var directionRow = RowOf(table, DirectionLabels);
        var codeRow = RowOf(table, CodeLabels) is >= 0 and var labelled ? labelled : first - 1;
        var columns = new List<(int, string, ReportedMeter?)>();
        for (var column = 1; column < table.Width(idRow); column++)
        {
            var id = table[idRow, column].ToString();
            var code = table[codeRow, column].ToString().ReplaceLineEndings(" ");
            var name = nameRow < 0 ? "" : table[nameRow, column].ToString().ReplaceLineEndings(" ");
            if (id.Equals("TOTAL", StringComparison.OrdinalIgnoreCase))
            {
                columns.Add((column, $"{id} {code}", null));
            }
            else if (id is not ("" or QualityHeader))
            {
                var plain = Plain(code);
                var amount = Codes.Where(known => plain.StartsWith(known.Opening, StringComparison.Ordinal))
                    .Select(known => known.Amount).FirstOrDefault(ReportedAmount.Other);
                var meter = new ReportedMeter(id, name, DirectionOf(table[directionRow, column]), amount);
                columns.Add((column, $"{id} {code} {name}".Trim(), meter));
            }
        }

        return columns;
    }

    private static MeterDirection? DirectionOf(ReadOnlySpan<char> text) => Plain(text) switch
    {
        "consumption" or "verbrauch" or "bezug" => MeterDirection.Import,
        "generation" or "erzeugung" or "einspeisung" => MeterDirection.Export,
        _ => null,
    };

    /// <summary>The report sums each column above it, which shows rows that were lost.</summary>
    private static void CheckSum(Table table, int row, int column, ValueColumn values)
    {
        const double Rounding = 0.01;
        if (!values.IsMain || !Words.Has(table[row, 0].ToString(), Words.Set("spaltensumme"))
            || !NumberText.TryParse(table[row, column], out var stated, out _))
        {
            return;
        }

        var sum = values.Numbers.Where(double.IsFinite).Sum();
        if (Math.Abs(sum - stated) > Rounding)
        {
            table.Warn(row, Invariant($"the report sums {Spelling.Quote(values.Meter!.Id)} to {stated:0.###} kWh, ")
                + Invariant($"but its rows add up to {sum:0.###}. Were rows removed?"));
        }
    }

    private static ValueColumn Merge(ValueColumn first, ValueColumn second)
    {
        for (var row = 0; row < first.Numbers.Length; row++)
        {
            var (known, other) = (first.Numbers[row], second.Numbers[row]);
            if (double.IsNaN(known) || (known == 0 && !double.IsNaN(other)))
            {
                first.Numbers[row] = other;
                if (second.Quality is { } quality)
                {
                    first.Quality ??= new ReadingQuality[quality.Length];
                    first.Quality[row] = quality[row];
                }
            }
            else if (!double.IsNaN(other) && other != 0 && other != known)
            {
                first.Numbers[row] = double.PositiveInfinity;
                first.Problem ??= $"the report has {Spelling.QuoteLong(first.Name)} twice, with different values.";
            }
        }

        first.Problem ??= second.Problem;
        return first;
    }
}
