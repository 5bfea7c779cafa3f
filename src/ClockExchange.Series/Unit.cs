using System.Text.RegularExpressions;

namespace ClockExchange.Series;

/// <summary>What a series measures. Power counts as energy.</summary>
public enum Quantity { Energy, Price, Temperature }

/// <summary>A unit, and how its values become kWh, a price per kWh or °C.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="Exponent">The power of ten that converts it.</param>
public sealed partial record Unit(string Text, Quantity Quantity, int Exponent)
{
    public const string Examples = "kWh, Wh, kW, W, EUR/MWh, EUR/kWh, ct/kWh, p/kWh or °C";

    public bool IsPower { get; private init; }

    /// <summary>Whether it is radiation on a square metre. Times a roof's kWp, that is about the roof's energy.</summary>
    public bool IsPerArea { get; private init; }

    /// <summary>The unit after conversion.</summary>
    public string Name => Quantity switch
    {
        Quantity.Energy => IsPerArea ? "kWh/m²" : "kWh",
        Quantity.Price => $"{Money?.Name}/kWh",
        _ => "°C",
    };

    internal bool NeedsConverting => Exponent != 0 || IsPower || Scale != default;

    private Currency? Money { get; init; }

    private char Scale { get; init; }

    /// <summary>Reads a whole text as a unit, or gives null.</summary>
    public static Unit? Parse(string text)
    {
        text = text.Trim().Trim('[', ']', '(', ')');
        var parts = Per().Split(text);
        if (parts is [var radiation, "m²" or "m2"])
        {
            return Parse(radiation) is { Quantity: Quantity.Energy } flow ? flow with { Text = text, IsPerArea = true } : null;
        }

        if (parts is [var money, var per])
        {
            return Currency.Parse(money) is { } currency && Parse(per) is { Quantity: Quantity.Energy, IsPower: false } energy
                ? new(text, Quantity.Price, currency.Exponent - energy.Exponent) { Money = currency }
                : null;
        }

        var plain = text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        return plain switch
        {
            _ when text is "mW" or "mWh" => null,
            "wh" or "kwh" or "mwh" or "gwh" or "w" or "kw" or "mw" or "gw" or "watt" or "watts" =>
                new(text, Quantity.Energy, 3 * ("wkmg".IndexOf(plain[0]) - 1)) { IsPower = plain[^1] != 'h' },
            "°c" or "ºc" or "℃" or "c" or "degc" or "celsius" => new(text, Quantity.Temperature, 0),
            "°f" or "ºf" or "f" or "degf" or "fahrenheit" => new(text, Quantity.Temperature, 0) { Scale = 'F' },
            "k" or "kelvin" => new(text, Quantity.Temperature, 0) { Scale = 'K' },
            _ => null,
        };
    }

    /// <summary>The same, but a single letter such as C or K counts only if it is W.</summary>
    public static Unit? Alone(string text) => text.Length > 1 || text == "W" ? Parse(text) : null;

    /// <summary>The unit that a header or a title states, if it states exactly one.</summary>
    public static Unit? Within(string text)
    {
        text = Spelled().Replace(text, match =>
            $"{match.Groups[1].Value.ToUpperInvariant() switch { ['K', ..] => "k", ['M', ..] => "M", _ => "" }}Wh");
        var prices = PriceWithin().Matches(text).Select(match => Parse($"{match.Groups["money"]}/{match.Groups["per"]}"))
            .OfType<Unit>().ToList();

        // In "price per kWh" the kWh is not the unit.
        var found = prices.Count > 0 || OfPrice().IsMatch(text)
            ? prices
            : [.. UnitWithin().Matches(text).Select(match => Parse(match.Value)).OfType<Unit>()];

        // In "Energy Wh (C)" the letter is a phase.
        if (found.Exists(unit => unit.Quantity == Quantity.Energy))
        {
            found.RemoveAll(unit => unit is { Quantity: Quantity.Temperature, Text.Length: 1 });
        }

        if (found.Count == 0 || found.All(found[0].Agrees))
        {
            return found.FirstOrDefault();
        }

        // In "Solar 5 kW [kWh]" the brackets settle it.
        return text.LastIndexOfAny(['[', '(']) is > 0 and var bracket ? Parse(text[bracket..]) : null;
    }

    public bool Agrees(Unit other) =>
        (Quantity, Exponent, IsPower, Scale) == (other.Quantity, other.Exponent, other.IsPower, other.Scale)
        && (Money is null || Money.Codes.Overlaps(other.Money!.Codes));

    /// <summary>Whether this could be the unit of a column whose header gives only a part, as <c>SpotPriceEUR</c> does.</summary>
    public bool Suits(string header) =>
        Currency.CodeWithin(header) is not { } code || (Quantity == Quantity.Price && MayBeIn(code));

    public bool MayBeIn(string currency) =>
        Money is not null && Money.Codes.Overlaps(Currency.Parse(currency)?.Codes ?? [currency]);

    public double Convert(double value, long seconds)
    {
        var scaled = Exponent switch { 0 => value, < 0 => value / Math.Pow(10, -Exponent), _ => value * Math.Pow(10, Exponent) };
        return Scale switch
        {
            'F' => (value - 32) / 1.8,
            'K' => value - 273.15,
            _ => IsPower ? scaled * (seconds / 3600.0) : scaled,
        };
    }

    [GeneratedRegex(@"\s*/\s*|\s+per\s+", RegexOptions.IgnoreCase)]
    private static partial Regex Per();

    [GeneratedRegex(
        @"(?<!\p{L})(?:(kilo|mega|k|(?-i:M))[ _-]?)?(?:watt[ _-]?hours?|W[ _·.*-]?h[re]?)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelled();

    // Without a slash only a code or a sign counts: "Phase C kWh" is not in cents.
    [GeneratedRegex(
        @"(?<![\p{L}€$£¢])(?:(?<money>(?:euro?|€)[ -]?c(?:en)?ts?|[\p{L}€$£¢]{1,9})\.?(?:\s*/\s*|[ _-]per[ _-])"
        + @"|(?<money>(?-i:[A-Z]{3})|eur|[€$£]|ct|cents?)[ _-]|(?<money>[a-z]{3})_)(?<per>[kM]?Wh)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PriceWithin();

    [GeneratedRegex(
        @"(/\s*|per[ _]?)[kM]?Wh|price|preis|prijs|prix|precio|prezzo", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OfPrice();

    [GeneratedRegex(
        @"(?<![\p{L}0-9])(?i:[kmg]?wh|[kmg] ?w|watts?|deg ?[cf]|celsius)(?!\p{L}|\s*/\s*(?:m|kW|h\b))"
        + @"|(?<=\p{Ll})(?:Kwh|KWh|kWh|MWh|KW)$|[°º] ?[CF](?!\p{L})|(?<=[\[(])[WwCFK](?=[\])])|(?<=[ _])(?<!\b[kKM].)[Ww]$")]
    private static partial Regex UnitWithin();
}
