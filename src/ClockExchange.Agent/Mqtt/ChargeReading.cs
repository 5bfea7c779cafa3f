using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ClockExchange.Agent.Mqtt;

/// <summary>A battery's charge as a message gave it: a share of its capacity, or else kWh.</summary>
internal sealed partial record ChargeReading(double Value, bool IsShare)
{
    /// <summary>Where inverters and their bridges put the charge in a JSON object, the most telling name first.</summary>
    private static readonly string[] Fields = ["soc", "batterySoc", "battery_soc", "value", "state"];

    /// <summary>Null if the text is no charge.</summary>
    public static ChargeReading? Parse(string payload)
    {
        var text = payload.Trim().TrimStart('\uFEFF');
        if (Amount().Match(text.StartsWith('{') ? FieldOf(text) : text.Trim('"')) is not { Success: true } match)
        {
            return null;
        }

        var number = double.Parse(match.Groups["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        return match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "KWH" => new(number, IsShare: false),
            "WH" => new(number / 1000, IsShare: false),
            _ => number <= 100 ? new(number / 100, IsShare: true) : null,
        };
    }

    public double Kilowatthours(double capacity) => IsShare ? Value * capacity : Math.Min(Value, capacity);

    private static string FieldOf(string json)
    {
        try
        {
            var fields = JsonElement.Parse(json).EnumerateObject().ToList();
            var values = Fields.SelectMany(name => fields.Where(field => name.Equals(field.Name, StringComparison.OrdinalIgnoreCase)));
            return values.Select(field => field.Value.ToString()).FirstOrDefault() ?? "";
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return "";
        }
    }

    // Before Wh, a comma or a point may as well mark thousands.
    [GeneratedRegex(
        @"^(?:(?<number>[0-9]{1,9}([.,][0-9]+)?)\s?(?<unit>%|kWh)?|(?<number>[0-9]{1,9}(\.[0-9]{1,2})?)\s?(?<unit>Wh))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Amount();
}
