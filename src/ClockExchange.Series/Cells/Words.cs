using System.Text.RegularExpressions;

namespace ClockExchange.Series;

/// <summary>Compares headers and labels as people do, and knows their common words in several languages.</summary>
public static partial class Words
{
    private const string Accented = "àáâãäåąçćčèéêëęěìíîïłñńňòóôõöøőřśšùúûüůűýźżž";
    private const string Plain = "aaaaaaaccceeeeeeiiiilnnnooooooorssuuuuuuyzzz";

    public static readonly HashSet<string> Start = Set("start starts starting begin beginning beginn from von ab van vanaf debut "
        + "inicio inizio desde dal fra fran od alku alkuaika startdate starttime startzeit startdatum startuhrzeit starttid");

    public static readonly HashSet<string> End = Set("end ends ending ended to until till bis ende tot eind einde fin fine fim "
        + "hasta til slut slutt loppu enddate endtime endzeit enddatum einddatum eindtijd enduhrzeit sluttid loppuaika");

    public static readonly HashSet<string> Time = Set("time timestamp date datetime day ts epoch unix utc datum zeit zeitstempel "
        + "tijd data fecha dato giorno jour start end from zeitpunkt messzeitpunkt horodate");

    /// <summary>Stamps that tell when a row was written, and not when it applies.</summary>
    public static readonly HashSet<string> Clerical = Set("revision revised created updated modified published publish "
        + "publication issued downloaded exported received invoice bill billing erstellt aktualisiert");

    public static readonly HashSet<string> Delivery = Set("delivery liefertag lieferdatum livraison leverdatum");

    public static readonly HashSet<string> UnixTime = Set("epoch unix timestamp ajatempel");

    public static readonly HashSet<string> Hour = Set("h hr he hour hours hora ora heure stunde uur time timme godzina hodina");

    public static readonly HashSet<string> Period = Set("p q sp period periodo periode interval slot quarter ptu isp position");

    public static readonly HashSet<string> Identifier = Set("id ean mpan mprn nmi prm pod cups serial number nr no code meter "
        + "contador zahlpunkt zahlernummer customer account quality status flag version year month weekday "
        + "nummer anlagennummer kundennummer klantnummer meternummer zaehlpunkt zaehlernummer tunnus tyyppi gsrn pdl cpe table");

    public static readonly HashSet<string> Counter = Set("cumulative cumulated cumul accumulated kumuliert reading readings "
        + "index counter register zahlerstand zaehlerstand meterstand meterstanden stand lettura lectura leitura lifetime");

    /// <summary>Columns in which people write what they like.</summary>
    public static readonly HashSet<string> FreeText = Set("description omschrijving beschreibung bezeichnung name address note");

    /// <summary>Columns that come with meter data, and are never the series.</summary>
    public static readonly HashSet<string> Incidental = Set("kvarh varh kvar kva kvah cost costs kosten");

    /// <summary>The words and numbers of a name, in lower case and without accents.</summary>
    public static string[] Split(string text) => [.. Word().Matches(text).Select(word => Fold(word.Value))];

    public static bool Has(string text, HashSet<string> words) => Split(text).Any(words.Contains);

    /// <summary>Whether a header names a column of ids, codes or states.</summary>
    public static bool NamesId(string header) => Split(header) is [.., var last] && Identifier.Contains(last);

    /// <summary>The items that fit best: by their whole name, then by whole words of it, then by any part.</summary>
    public static List<T> Match<T>(string wanted, IReadOnlyList<T> items, Func<T, string> name)
    {
        var trimmed = wanted.Trim();
        if (items.Where(item => name(item) == trimmed).ToList() is [_, ..] exact)
        {
            return exact;
        }

        var words = Split(wanted);
        var (spaced, joined) = ($" {string.Join(' ', words)} ", string.Concat(words));
        Func<string, bool>[] tests =
        [
            text => string.Concat(Split(text)) == joined && Split(text).Count(IsNumber) == words.Count(IsNumber),
            text => string.Concat(Split(Bracketed().Replace(text, " "))) == joined,
            text => $" {string.Join(' ', Split(text))} ".Contains(spaced, StringComparison.Ordinal),

            // home-25 is no part of home-250.
            text => !words.Any(IsNumber) && string.Concat(Split(text)).Contains(joined, StringComparison.Ordinal),
        ];
        return words.Length == 0 ? [] : tests.Select(test => items.Where(item => test(name(item))).ToList())
            .FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <summary>A name without the words that tell the tariff registers of one meter apart, such as T1 or night.</summary>
    public static string WithoutRegister(string name) =>
        string.Join(' ', Split(Register().Replace(Obis().Replace(name.Replace('_', ' '), "$1 tariff 1"), " ")));

    /// <summary>The same, with the rest as it was written.</summary>
    public static string WithoutRegisterWords(string name)
    {
        var spaced = name.Replace('_', ' ');
        return Register().IsMatch(spaced) ? Register().Replace(spaced, " ") : name;
    }

    /// <summary>Whether the names are different tariff registers of one quantity, so that their sum is that quantity.</summary>
    public static bool AreRegisters(IReadOnlyCollection<string> names) =>
        names.Count > 1 && names.Distinct().Count() == names.Count && names.DistinctBy(WithoutRegister).Count() == 1
        && names.All(name => WithoutRegister(name) != string.Join(' ', Split(name)));

    /// <summary>Quotes the first few names.</summary>
    public static string List(IEnumerable<string> names)
    {
        const int Shown = 20;
        var all = names.ToList();

        // Names that are too long to show whole differ after the words that they share.
        var shared = all.Exists(name => name.Length > InputLimits.NameLength) && all.Count > 1
            ? all[0][..all.Min(name => name.AsSpan().CommonPrefixLength(all[0]))].LastIndexOf(' ') + 1
            : 0;
        return string.Join(", ", all.Take(Shown).Select(name => Spelling.QuoteLong(shared > 0 ? "..." + name[shared..] : name)))
            + (all.Count > Shown ? $" and {all.Count - Shown} more" : "");
    }

    public static HashSet<string> Set(string words) => [.. words.Split(' ')];

    public static string Fold(string word) =>
        string.Concat(word.ToLowerInvariant().Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Plain[at] : letter));

    private static bool IsNumber(string word) => char.IsAsciiDigit(word[0]);

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|[0-9]+|(?<=\b[AR])[+-](?!\w)|(?<!\w)[+-](?=[AR]\b)")]
    private static partial Regex Word();

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\b([12])\.8\.[1-9]\b")]
    private static partial Regex Obis();

    [GeneratedRegex(
        @"\b((t|tariff?|tarief|rate) ?[1-9]|f[1-3]|ht|nt|hp|hc|(off|on|mid)?[- ]?peak|shoulder|day|night|dag|nacht|tag|jour|nuit"
        + @"|(low|high|normal|dal|laag|hoog|normaal|dag|nacht) ?(tariff?|tarief)|exclusief nacht|[eb][1-9](?= \((im|ex)port\))"
        + @"|(?<=\b(levering|teruglevering|delivered|returned) )[12]|(?<=\bcontrolled ?load )[12]"
        + @"|dal|piek|normaal|laag|hoog|(hoch|nieder)tarif|heures (pleines|creuses)|vazio|ponta|cheias|punta|llano|valle)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Register();
}
