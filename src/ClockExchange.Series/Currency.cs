namespace ClockExchange.Series;

/// <summary>Money as a file writes it.</summary>
/// <param name="Name">Its main unit.</param>
/// <param name="Codes">The currencies that it may mean: many for a sign such as <c>$</c>.</param>
/// <param name="Exponent">-2 for cents and pence.</param>
public sealed record Currency(string Name, HashSet<string> Codes, int Exponent = 0)
{
    private const string Dollars = "USD AUD CAD NZD SGD HKD MXN";
    private const string Crowns = "DKK NOK SEK ISK";

    private static readonly HashSet<string> Known = Words.Set(
        $"{Dollars} {Crowns} EUR GBP CHF PLN CZK HUF RON BGN RSD UAH TRY "
        + "JPY CNY KRW INR BRL CLP COP ARS ZAR ILS THB PHP KES NGN");

    public static Currency? Parse(string text) => Words.Fold(text.Replace(" ", "").Replace("-", "").TrimEnd('.')) switch
    {
        "€" or "euro" or "euros" => Of("EUR"),
        "£" => Of("GBP"),
        "zl" => Of("PLN"),
        "kc" => Of("CZK"),
        "$" => new("$", Words.Set(Dollars)),
        "kr" => new("kr", Words.Set(Crowns)),
        "ore" => new("kr", Words.Set(Crowns), -2),
        "p" or "pence" or "gbx" => Of("GBP", -2),
        "gbp" when text == "GBp" => Of("GBP", -2),
        "rp" or "rappen" => Of("CHF", -2),
        "eurct" or "eurcent" or "eurocent" or "eurocents" or "€ct" or "€cent" or "c€" or "ct€" or "snt" => Of("EUR", -2),
        "ct" or "cts" => new("EUR", Words.Set($"EUR CHF {Dollars}"), -2),
        "c" or "¢" or "cent" or "cents" => new("currency", Words.Set($"EUR CHF ZAR {Dollars}"), -2),
        var code when Known.Contains(code.ToUpperInvariant()) => Of(code.ToUpperInvariant()),
        _ => null,
    };

    /// <summary>The one currency code in a header, in capitals.</summary>
    public static string? CodeWithin(string header) =>
        Words.Split(header).Select(word => word.ToUpperInvariant())
            .Where(code => Known.Contains(code) && header.Contains(code, StringComparison.Ordinal)).ToList() is [var only]
                ? only
                : null;

    private static Currency Of(string code, int exponent = 0) => new(code, [code], exponent);
}
