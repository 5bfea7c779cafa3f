using System.Text.RegularExpressions;

namespace ClockExchange.Series;

/// <summary>Tells from a header, a label or a file's name whose meter it is.</summary>
public static partial class Owners
{
    /// <summary>Words that any meter's file may have, and that name nobody.</summary>
    private static readonly Phrases General = new(
        "energy energie energia energija energi energiemenge wirk* active activa ativa attiva actief act "
        + "elec* elek* strom stroom "
        + "power leistung vermogen puissance potencia value values wert werte messwert* waarde valeur valor valore varde verdi "
        + "volume volym volum menge maara maengde mengde quantity amount vorschub lieferung real analog avg mean column "
        + "total totals totaal totale gesamt sum summe tot einheitstarif netztarif measured gemessen* medido medida registad* "
        + "meter metering zahler zahlerstand* zaehlerstand* meterstand* stand reading readings read counter index cumulative "
        + "netz rede het in im ins vom von der dem des na ic de du la el of the from to per kilowatt hours hour "
        + "data daten history historique interval intervals lastgang lastprofil courbe report download detail details "
        + "minute minutes min hourly daily quarter kwartier* viertelstund* tages* dag* uur* stunden* qh em csv "
        + "profile register counters lastgange verlauf historie uurwaarden releve releves letture lecturas curva curve");

    private static readonly Phrases Homes = new(
        "home* house* flat apartment apt member customer building meter site user haus* wohnung top mitglied woning huis "
        + "maison logement casa name");

    private static readonly Phrases MeteringPoints = new(
        "ean zahlpunkt* zaehlpunkt* mpan mprn nmi prm pdl pod cups gsrn cpe meteringpoint* point mittauspisteen malepunkt*");

    private static readonly Phrases Sums = new("total* totaal gesamt* sum summe som all community street");

    /// <summary>Whose a column is: its name without the unit, the role, the register and the general words.</summary>
    public static string InHeader(string header) =>
        Without(Phase().Replace(Words.WithoutRegisterWords(Numbering().Replace(header, " ")), " "), alsoGeneral: true);

    /// <summary>Whose a file is, such as <c>flat 2</c> from <c>flat 2 solar (kWh)</c>.</summary>
    public static string InFileName(string stem)
    {
        var plain = Without(Phase().Replace(Resolution().Replace(stem, " "), " "), alsoGeneral: false);
        var bare = Without(plain, alsoGeneral: true);

        // In "meter 2" the general word is all the name that there is.
        var standsAlone = bare == "" || bare.Count(char.IsLetter) > 1 || IdIn(bare) is not null;
        return standsAlone ? bare : plain;
    }

    /// <summary>A metering point id within a text.</summary>
    public static string? IdIn(string text) => Id().Match(text) is { Success: true } id ? id.Value : null;

    /// <summary>The phase that a name says it is of, such as L1, or else nothing.</summary>
    public static string PhaseIn(string name) => Phase().Match(name).Value;

    internal static string WithoutPhase(string name) => string.Join(' ', Words.Split(Phase().Replace(name, " ")));

    internal static bool NamesHome(string text) => Homes.AreIn(text) || NamesMeteringPoint(text);

    /// <summary>Whether a label is a customer's id, such as MAC000002 under LCLid. A register's has fewer digits.</summary>
    internal static bool IsCustomerId(string header, string text) =>
        header.EndsWith("id", StringComparison.OrdinalIgnoreCase) && CustomerId().IsMatch(text);

    internal static bool NamesMeteringPoint(string header) => MeteringPoints.AreIn(header);

    internal static bool NamesSum(string text) => Sums.AreIn(text);

    private static string Without(string name, bool alsoGeneral)
    {
        var bare = Part().Replace(name, part => IsDropped(part.Value, alsoGeneral) ? "" : part.Value);
        bare = Leftover().Replace(bare, "").Trim(' ', '_', '-', '.', ':', ',', '|', '/');
        return bare.EnumerateRunes().Any(rune => !rune.IsAscii || char.IsAsciiLetterOrDigit((char)rune.Value)) ? bare : "";
    }

    /// <summary>A run of letters goes if all its words do, so that FeedIn goes and McBezug stays.</summary>
    private static bool IsDropped(string part, bool alsoGeneral)
    {
        if (!char.IsLetter(part[^1]) || !char.IsLetter(part[0]) || Unit.Alone(part) is { Quantity: Quantity.Energy })
        {
            return true;
        }

        var words = Words.Split(part);
        var mayGo = alsoGeneral || words.Any(Vocabulary.IsRoleWord);
        return mayGo && words.Length > 0
            && words.All(
                word => Vocabulary.IsRoleWord(word) || General.Include(word) || word is "k" or "wh" or "kwh" or "w" or "out");
    }

    [GeneratedRegex(Vocabulary.ActiveEnergy + @"(?:/[0-9]+)?|(?:1-[01]:)?[12]\.(?:8|9|29)\.[0-9]|\p{L}+")]
    private static partial Regex Part();

    [GeneratedRegex(@"\([\s,_-]*\)|\[[\s,_-]*\]|(?<=[ _.-])[ _.-]+")]
    private static partial Regex Leftover();

    /// <summary>The number that a repeated or blank header gets, a channel's, and Spain's AE and AS.</summary>
    [GeneratedRegex(@" #[0-9]+$|^column [0-9]+$|(?<=Wh) \([0-9]\)$|^A[ES](?=[_ ]\(?[kK]?W)|\b[EB][1-9](?= \((?:im|ex)port\))|(?<=^VALUE)[0-9]$")]
    private static partial Regex Numbering();

    [GeneratedRegex(@"(?<![\p{L}0-9])(?:5|10|15|30|60) ?min(?:utes?)?(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Resolution();

    [GeneratedRegex(
        @"(?<![\p{L}0-9])(?:L[123]|(?i:phase|fase|phs)[ _-]?[123A-Ca-c])(?![\p{L}0-9])|(?<=Wh? )\([ABC]\)|^[abc](?=_total_)")]
    private static partial Regex Phase();

    [GeneratedRegex("^[A-Z]{0,6}[_-]?[0-9]{4,}$")]
    private static partial Regex CustomerId();

    // Fourteen digits may as well be the time of the download.
    [GeneratedRegex(
        @"(?<![\p{L}0-9])(?:[A-Z]{2}[0-9]{3}[0-9E][0-9]{5}[0-9A-Z]{0,24}|(?!20[0-9]{12}(?![0-9]))[0-9]{13,18})(?![\p{L}0-9])")]
    private static partial Regex Id();
}
