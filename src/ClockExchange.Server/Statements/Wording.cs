using System.Globalization;

namespace ClockExchange.Server.Statements;

/// <summary>Words, numbers and dates in one language. It needs no culture data, which a machine may lack.</summary>
internal sealed class Wording(Language language)
{
    private static readonly NumberFormatInfo GermanNumbers = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    private static readonly string[] GermanMonths =
        ["Januar", "Februar", "März", "April", "Mai", "Juni", "Juli", "August", "September", "Oktober", "November", "Dezember"];

    public bool IsGerman => language == Language.De;

    private NumberFormatInfo Numbers => IsGerman ? GermanNumbers : NumberFormatInfo.InvariantInfo;

    public string Say(string english, string german) => IsGerman ? german : english;

    /// <summary>A number for a reader, with its thousands set apart.</summary>
    public string Grouped(decimal value, int decimals = 2) => value.ToString($"N{decimals}", Numbers);

    /// <summary>A number for a spreadsheet.</summary>
    public string Plain(decimal value, int decimals = 2) => value.ToString($"F{decimals}", Numbers);

    public string Energy(double kWh) => $"{Grouped((decimal)kWh, 3)} kWh";

    public string Percent(double rate) => (100 * (decimal)rate).ToString("0.##", Numbers) + Say("%", " %");

    public string Date(DateOnly day) => day.ToString(Say("d MMM yyyy", "dd.MM.yyyy"), CultureInfo.InvariantCulture);

    /// <summary>A month such as 2026-06, in words.</summary>
    public string Month(string month)
    {
        var first = Markets.DayRange.ParseMonth(month).First;
        return Say(Invariant($"{first:MMMM yyyy}"), Invariant($"{GermanMonths[first.Month - 1]} {first.Year}"));
    }
}
