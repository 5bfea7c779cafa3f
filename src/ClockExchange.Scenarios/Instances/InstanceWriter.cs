using System.Globalization;
using System.Text.Json;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>Writes the authors' format, one prosumer a line.</summary>
public static class InstanceWriter
{
    public static void Write(TextWriter writer, IEnumerable<MappingEntry> prosumers)
    {
        var opening = "{\n";
        foreach (var prosumer in prosumers)
        {
            writer.Write($"{opening}  {Format(prosumer)}");
            opening = ",\n";
        }

        writer.Write("\n}\n");
    }

    /// <summary>The bytes that a drawn market takes, a little overstated, from a sample with every kind in its share.</summary>
    public static double Size(Func<int, IEnumerable<MappingEntry>> draw, int prosumers)
    {
        const int Sample = 60;
        var around = ",\n  ".Length + (int)Math.Log10(prosumers);
        return 1.01 * prosumers * draw(Math.Min(prosumers, Sample)).Average(prosumer => Format(prosumer).Length + around);
    }

    private static string Format(MappingEntry entry) => $"{Quote(entry.Key)}: " + entry.Value switch
    {
        Mapping mapping => $"{{{string.Join(", ", mapping.Entries.Select(Format))}}}",
        Numbers list => $"[{string.Join(",", list.Values.Select(value => value.ToString(CultureInfo.InvariantCulture)))}]",
        Scalar { Text: { } text } => entry.Key == "type" ? Quote(text) : text,
        _ => throw new ArgumentException($"The format has no place for {entry.Value.Shown}."),
    };

    private static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";
}
