namespace ClockExchange.Series;

/// <summary>Knows how portals mark a value that was not measured.</summary>
internal static class QualityMarks
{
    /// <summary>A column with more different texts than this holds something else.</summary>
    private const int MostMarks = 12;

    private static readonly HashSet<string> Headers = Words.Set(
        "quality qualitat qualite qualita kvalitet laatu mm status statut estado stato validatiestatus validation ersatzwert "
        + "metodo obtencion estimado estimated messwert flag");

    private static readonly Phrases Substitute = new(
        "estim* geschat* rechnerisch* ersatz* substitut* interpol* calculated berechnet stimat* arvioitu beregnet");

    private static readonly Phrases Provisional = new("provis* voorlopig* vorlaufig* prelim* forelopig* provvis*");

    public static bool IsHeader(string name) => Words.Has(name, Headers);

    public static bool IsColumn(LabelColumn label) => label.Texts.Count <= MostMarks
        && (IsHeader(label.Name) || label.Texts.Exists(text => Substitute.AreIn(text) || Provisional.AreIn(text)));

    /// <summary>The quality of each row, or null if all were measured.</summary>
    public static ReadingQuality[]? Read(LabelColumn label)
    {
        var qualities = label.Texts.ConvertAll(Of);
        return qualities.TrueForAll(quality => quality == ReadingQuality.Measured)
            ? null
            : Array.ConvertAll(label.Ids, id => qualities[id]);
    }

    private static ReadingQuality Of(string mark) => mark.ToUpperInvariant() switch
    {
        "L2" or "E" or "S" or "EST" or "X" => ReadingQuality.Substitute,
        "L3" => ReadingQuality.Provisional,
        _ when Provisional.AreIn(mark) => ReadingQuality.Provisional,
        _ when Substitute.AreIn(mark) => ReadingQuality.Substitute,
        _ => ReadingQuality.Measured,
    };
}
