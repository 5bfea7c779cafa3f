namespace ClockExchange.Series;

/// <summary>
/// ENTSO-E's document A44. An area may have several auctions for a day, of which sequence 1 is the day-ahead price.
/// </summary>
internal sealed class EntsoePrices : IDocumentFormat
{
    private const string Refusal = "Acknowledgement_MarketDocument";
    private const string Sequence = "sequence";
    private const string DayAhead = "1";

    /// <summary>A year of five minutes. The service answers for a year at most.</summary>
    private const int MostPoints = 366 * 288;

    public string Name => "ENTSO-E prices (A44)";

    public bool Matches(Element root) => root.Name is "Publication_MarketDocument" or Refusal;

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        if (root.Name == Refusal)
        {
            var reason = root["Reason"]?["text"]?.Text ?? "";
            var answer = $"ENTSO-E answered {Spelling.QuoteLong(reason)}";
            var isEarly = reason.Contains("No matching data", StringComparison.OrdinalIgnoreCase);
            throw isEarly ? request.NoData(answer) : new(root.Problem(answer + ".").Problems) { ServiceMessage = reason };
        }

        if (root.Need("type") is { Text: not "A44" } type)
        {
            throw type.Problem($"this ENTSO-E document is of type {Spelling.Quote(type.Text)}, and only prices (A44) are read.");
        }

        var curves = root.All("TimeSeries").ToList();
        var unit = curves is [var first, ..] ? UnitOf(first) : throw request.NoData("it has no prices");
        var hourlyStarts = curves.SelectMany(curve => curve.All("Period"), (curve, period) => (curve, period))
            .Where(each => each.period.Need("resolution").Length() == Stamp.Hour)
            .Select(each => (AreaOf(each.curve), StartOf(each.period))).ToHashSet();
        var rows = new TimedRows(request, unit, ["price"], "area", Sequence);
        foreach (var curve in curves)
        {
            if (!UnitOf(curve).Agrees(unit))
            {
                throw curve.Problem($"these prices are not in {unit.Text}, as the first are.");
            }

            foreach (var period in curve.All("Period"))
            {
                var isBesideHourly =
                    period.Need("resolution").Length() < Stamp.Hour && hourlyStarts.Contains((AreaOf(curve), StartOf(period)));
                AddPeriod(rows, curve, period, SequenceOf(curve, isBesideHourly));
            }
        }

        return [new(Name, rows.ToFile() with { MainRows = (Sequence, DayAhead) })];
    }

    private static void AddPeriod(TimedRows rows, Element curve, Element period, string sequence)
    {
        var start = StartOf(period);
        var span = period.Need("timeInterval").Need("end").Time() - start;
        var length = period.Need("resolution").Length();
        if (span <= 0 || span % length != 0 || span / length > MostPoints)
        {
            throw period.Problem(Invariant($"this period is not from 1 to {MostPoints:N0} whole intervals long."));
        }

        var points = new Element?[span / length];
        foreach (var point in period.All("Point"))
        {
            var position = point.Need("position").Whole(1, points.Length);
            points[position - 1] = points[position - 1] is null
                ? point
                : throw point.Problem($"position {position} comes twice.");
        }

        // Curve type A03 leaves out a point whose price repeats the one before.
        var repeats = curve["curveType"]?.Text == "A03";
        var area = AreaOf(curve);
        Element? last = null;
        foreach (var point in points)
        {
            last = point ?? (repeats ? last : null);
            rows.Add(last ?? period, start, start + length, [last?.Need("price.amount").Number() ?? double.NaN], area, sequence);
            start += length;
        }
    }

    /// <summary>Older documents do not number their auctions. There the hourly one is the coupled day-ahead auction.</summary>
    private static string SequenceOf(Element curve, bool isBesideHourly)
    {
        var number = curve["classificationSequence_AttributeInstanceComponent.position"]?.Text
            ?? (isBesideHourly ? "2" : DayAhead);
        return curve["contract_MarketAgreement.type"]?.Text == "A07" ? $"intraday {number}" : number;
    }

    private static string AreaOf(Element curve) => curve["in_Domain.mRID"]?.Text ?? "";

    private static long StartOf(Element period) => period.Need("timeInterval").Need("start").Time();

    private static Unit UnitOf(Element curve)
    {
        var text = $"{curve.Need("currency_Unit.name").Text}/{curve.Need("price_Measure_Unit.name").Text}";
        return Unit.Parse(text.Replace("MWH", "MWh", StringComparison.Ordinal)) is { Quantity: Quantity.Price } unit
            ? unit
            : throw curve.Problem($"{Spelling.Quote(text)} is not the unit of a price.");
    }
}
