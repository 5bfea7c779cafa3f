using System.Globalization;
using System.Text.Json;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>Writes the authors' format, one prosumer a line.</summary>
internal static class InstanceWriter
{
    public static void Write(TextWriter writer, IEnumerable<Entry> prosumers)
    {
        var opening = "{\n";
        foreach (var prosumer in prosumers)
        {
            writer.Write($"{opening}  {Format(prosumer)}");
            opening = ",\n";
        }

        writer.Write("\n}\n");
    }

    private static string Format(Entry entry) => $"{Quote(entry.Key)}: " + entry.Value switch
    {
        Mapping mapping => $"{{{string.Join(", ", mapping.Entries.Select(Format))}}}",
        Numbers list => $"[{string.Join(",", list.Values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]",
        Scalar { Text: { } text } => entry.Key == "type" ? Quote(text) : text,
        _ => throw new ArgumentException($"The format has no place for {entry.Value.Shown}."),
    };

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
