using System.Text.RegularExpressions;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>What a series of energy is to a household.</summary>
internal enum Role { Import, Export, Load, Solar }

/// <summary>Tells from a header or a file's name what it holds, and whose it is.</summary>
internal static partial class Roles
{
    private const string ActiveEnergy = @"(?<!\w)(?:A[+-]|[+-]A)(?!\w)";

    // In the order in which they decide: "solar export" is an export, and "grid consumption" an import.
    private static readonly (Role Role, HashSet<string> Words)[] Known =
    [
        (Role.Export, Words.Set("export exports exported injection injected injectie feed feedin einspeisung teruglevering "
            + "returned immessa immissione injecao injetada vertido excedentes surplus eingespeist")),
        (Role.Solar, Words.Set("solar pv generation generated production produced erzeugung produktion opwek productie "
            + "produzione produccion producao yield")),
        (Role.Import, Words.Set("import imports imported offtake afname bezug netzbezug levering prelevata prelievo soutirage "
            + "grid bezogen")),
        (Role.Load, Words.Set("load loads consumption consumed use usage demand verbrauch verbruik consommation consumo "
            + "forbrug forbruk")),
    ];

    private static readonly HashSet<string> Prices =
        Words.Set("price prices tariff tariffs spot elspot agile rate rates preis preise prijs prix");

    public static Role? Of(string name) => Code().Match(name) is { Success: true } code
        ? code.Value is ['1', ..] or "A+" or "+A" ? Role.Import : Role.Export
        : Known.Where(each => Words.Has(name, each.Words)).Select(each => (Role?)each.Role).FirstOrDefault();

    public static bool SoundsLikePrices(string name) => Words.Has(name, Prices);

    /// <summary>
    /// A name without its unit and the words for its role, such as <c>flat 2</c> from <c>flat 2 solar (kWh)</c>.
    /// </summary>
    public static string Owner(string name)
    {
        var bare = Part().Replace(name, part =>
            Of(part.Value) is not null || Unit.Parse(part.Value) is { Quantity: Quantity.Energy, Text.Length: > 1 }
                ? ""
                : part.Value);
        return Leftover().Replace(bare, "").Trim(' ', '_', '-', '.', ':');
    }

    /// <summary>The OBIS codes of import and export, and the signs of active energy.</summary>
    [GeneratedRegex(@"\b[12]\.(?:8|29)\.[0-9]\b|" + ActiveEnergy)]
    private static partial Regex Code();

    [GeneratedRegex(ActiveEnergy + @"|\p{L}+")]
    private static partial Regex Part();

    [GeneratedRegex(@"\(\s*[Ww]?\s*\)|\[\s*[Ww]?\s*\]|(?<=[ _-])[ _-]+")]
    private static partial Regex Leftover();
}
