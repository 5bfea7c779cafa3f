using System.Text.RegularExpressions;

namespace ClockExchange.Series;

/// <summary>What a series of energy is to a household: a flow through its meter, or one behind it.</summary>
public enum FlowRole { Import, Export, Load, Solar }

/// <summary>The words by which portals say what a column holds, in their languages.</summary>
internal static partial class Vocabulary
{
    public const string ActiveEnergy = @"(?<!\w)(?:A[+-]|[+-]A)(?!\w)";

    /// <summary>In the name of a file or in a title, these may only say that it was exported.</summary>
    private static readonly Phrases Exported = new("export exports exported exporte");

    private static readonly Phrases FedIn = new(
        "inject* injec* injet* inyec* feed feedin *einspeis* eingespeist *uberschuss* *ueberschuss* *rucklieferung* abgabe "
        + "netzabgabe terug* returned return ret immess* immission* vertid* excedent* surplus sold exportada exportacion "
        + "exportacao inmatning* innmating eksport* leveret salg myynti oddan* dodavka pretok* received "
        + "exportee ceduta venduta venta vente verkauf betaplal* visszataplal* wprowadzon* predan* "
        + "!einspeisetarif !einspeisevergut");

    private static readonly Phrases Sun = new("solar* pv photovolta* fotovolta* zonne* solcell* solaire aurinko*");

    private static readonly Phrases Generated = new(
        "generation generated generacion production produced *erzeugung* erzeugt *produktion* *opwek* opgewekt productie "
        + "produzione prodotta produccion producao produksjon tuotanto pientuotanto vyroba yield *ertrag* gen prod generada "
        + "produite produzida geproduceerd tootmine produkcja termeles proizvodnja !vertrag !ubertrag !uebertrag");

    private static readonly Phrases Imported = new(
        "import imports imported importada offtake afname *bezug* bezogen levering geleverd prelev* prelievo soutirage soutiree "
        + "grid purchased delivered pobran* pobor odber uttag prelievi acquistata bought compra achat vetelez* prejeta preuzet* "
        + "!bezugszeit !bezugsjahr !bezugsmonat !bezugsdatum");

    private static readonly Phrases Consumed = new(
        "load loads consumption consumed use usage demand *verbrauch* *verbruik* consommation conso consumo consumi consumos "
        + "*forbrug* *forbruk* *kulutus* zuzycie spotreba tarbimine *usage* controlledload cons "
        + "consommee consumida consumata consum fogyasztas potrosnja poraba suvartojimas !verbrauchsstelle !verbrauchsstatte");

    /// <summary>In the order in which they decide: "solar export" is an export, and "grid consumption" an import.</summary>
    private static readonly (FlowRole Role, Phrases Phrases)[] Roles =
    [
        (FlowRole.Export, Exported), (FlowRole.Export, FedIn), (FlowRole.Solar, Sun), (FlowRole.Solar, Generated),
        (FlowRole.Import, Imported), (FlowRole.Load, Consumed),
    ];

    private static readonly Phrases Electricity = new("elec* elek* strom* stroom* luz sahko*");
    private static readonly Phrases Heaters = new("heater heating boiler pump hot");
    private static readonly Phrases NightPlants = new("wind* hydro* wasserkraft* chp bhkw batter* speicher biogas");

    private static readonly Phrases Prices = new(
        "price* tariff tariffs spot* elspot* agile rate rates *preis* *prijs* prijzen prix precio* prezzo prezzi pris vat hinta");

    /// <summary>What else a household's meters and sensors record.</summary>
    private static readonly (Phrases Phrases, string Kind)[] OtherMedia =
    [
        (new("gas gaz aardgas* erdgas* gasver* gaszahl* gasmeter* gasbezug therm therms ccf"), "gas"),
        (new("water wasser wasserver* wasserzahl* waterver* watermeter eau agua acqua liter liters litre litres"), "water"),
        (new("fernwarme* warmte warmtever* stadsverwarming fjernvarme fjarrvarme kaukolampo gj"), "heat"),
        (new("*temperat* temp lampotila weather wetter humidity irradiance radiation"), "weather or a temperature"),
    ];

    private static readonly (Phrases Phrases, string Kind)[] OtherQuantities =
    [
        (new("kvarh varh kvar kva kvah react* reativa reattiva blind* apparent aprt indu* capacit*"),
            "reactive or apparent power"),
        (new("voltage volt volts spannung spanning tension current stromstarke ampere amps frequency hz cos fund"), "no energy"),
        (new("cost costs *kosten* coste cout betrag bedrag importe eur euro gbp usd co emissions"), "money or emissions"),
        (new("batter* akku* soc charge discharge charged discharged"), "a battery's own flow"),
        (new("eigendeckung *anteil* *gemeinschaft* *eigenverbrauch* self autoconsum* autocons direkt gedeeld partage"),
            "a share of another flow"),
        (new("forecast prognose ersatzwert"), "an estimate"),
    ];

    private static readonly Phrases Particulars = new(
        "name kundenname naam nom address adresse adres anschrift strasse rate plan tariff tarif tarief supplier lieferant");

    private static readonly Phrases Remainders = new("restnetz* restverbrauch* restbezug* restuberschuss* restlast*");

    /// <summary>The role that a header or a label names.</summary>
    public static FlowRole? RoleIn(string text) => RoleIn(text, Roles);

    /// <summary>The role that a file's name or a title names, where "export" alone does not count.</summary>
    public static FlowRole? RoleInTitle(string text) => RoleIn(text, Roles.AsSpan(1));

    /// <summary>Whether a title gives a name, an address or a tariff, in which Solar says nothing of the values.</summary>
    public static bool IsAboutCustomer(string title) => Words.Split(title) is [var first, ..] && Particulars.Include(first);

    public static bool SaysExport(string text) => Exported.AreIn(text);

    public static bool IsRoleWord(string word) => Roles.Any(role => role.Phrases.Include(word));

    public static bool IsSolar(string text) => Sun.AreIn(text);

    public static bool RunsAtNight(string text) => NightPlants.AreIn(text);

    public static bool IsPrice(string text) => Prices.AreIn(Words.WithoutRegister(text));

    public static bool IsElectricity(string text) => Electricity.AreIn(text);

    /// <summary>Whether it is what a community left of a flow. That stands for the flow only if nothing else does.</summary>
    public static bool IsRemainder(string text) => Remainders.AreIn(text);

    /// <summary>What a text names in place of electricity, such as gas, or else null.</summary>
    public static string? OtherMedium(string text)
    {
        if (Volume().IsMatch(text))
        {
            return "gas or water";
        }

        if (Carbon().IsMatch(text))
        {
            return "money or emissions";
        }

        var kind = Array.Find(OtherMedia, medium => medium.Phrases.AreIn(text)).Kind;
        var isElectric = IsElectricity(text) || (kind == "water" && Heaters.AreIn(text));
        return isElectric ? null : kind;
    }

    /// <summary>What a header or a label names in place of a household's energy, or else null.</summary>
    public static string? Objection(string text)
    {
        if (OtherMedium(text) is { } medium)
        {
            return medium;
        }

        if (Reactive().IsMatch(text))
        {
            return OtherQuantities[0].Kind;
        }

        var kind = Array.Find(OtherQuantities, quantity => quantity.Phrases.AreIn(text)).Kind;
        return kind ?? (Extreme().IsMatch(string.Join(' ', Words.Split(text))) ? "a highest or lowest value" : null);
    }

    private static FlowRole? RoleIn(string text, ReadOnlySpan<(FlowRole Role, Phrases Phrases)> roles)
    {
        if (Code().Match(text) is { Success: true } code)
        {
            return code.Value is ['1', ..] or "A+" or "+A" or "AE" ? FlowRole.Import : FlowRole.Export;
        }

        var words = Words.Split(text);
        if (Phrase().Match(string.Join(' ', words)) is { Success: true } phrase)
        {
            return phrase.Groups["out"].Success ? FlowRole.Export : FlowRole.Import;
        }

        foreach (var (role, terms) in roles)
        {
            if (words.Any(terms.Include))
            {
                return role;
            }
        }

        return null;
    }

    /// <summary>The OBIS codes of import and export, the signs of active energy, and Spain's AE and AS.</summary>
    [GeneratedRegex(@"(?<![0-9.])[12]\.(?:8|9|29)\.[0-9](?![0-9.])|^A[ES](?=[_ ]\(?[kK]?W)|" + ActiveEnergy)]
    private static partial Regex Code();

    [GeneratedRegex(@"\b(?:(?<out>to (?:the )?grid|grid out|wh out|(?:ins|an das) netz|aan het net|naar (?:het )?net)"
        + @"|from (?:the )?grid|wh in$|(?:vom|aus dem) netz|van het net)\b")]
    private static partial Regex Phrase();

    [GeneratedRegex(@"(?<![\p{L}0-9])(?:[dNS]?m[3³]|ft[3³])(?![\p{L}0-9])")]
    private static partial Regex Volume();

    [GeneratedRegex(@"(?<!\p{L})(?:CO|co)[2₂](?![0-9])")]
    private static partial Regex Carbon();

    [GeneratedRegex(
        @"(?<![0-9.])[3-8]\.(?:8|29)\.[0-9](?![0-9.])|(?<!\w)(?:R[ic]?[+-]|[+-]R[ic]?)(?!\w)|(?i:k?varh)|[\[(](?:V|%)[\])]")]
    private static partial Regex Reactive();

    // Neither "15 min" nor a member called Max is one.
    [GeneratedRegex(@"\b(?:maxim\w+|minim\w+|pmax)\b|\b(?:l [123]|power|leistung|kw|w) m(?:ax|in)\b"
        + @"|(?<![0-9] )\bm(?:ax|in) (?:v|w|l [123]|power|leistung|demand|act|active)\b")]
    private static partial Regex Extreme();
}
