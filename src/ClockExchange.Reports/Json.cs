using System.Text.Json;

namespace ClockExchange.Reports;

/// <summary>The one style of every JSON result.</summary>
public static class Json
{
    public static void WriteDocument(Stream stream, Action<Utf8JsonWriter> writeFields)
    {
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", 1);
            writeFields(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    extension(Utf8JsonWriter json)
    {
        /// <summary>Writes a number, with no sign on a zero.</summary>
        public void Write(string name, double value) => json.WriteNumber(name, value + 0.0);

        public void Write(string name, double? value)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(value is null ? "null" : Invariant($"{value + 0.0}"));
        }

        /// <summary>Writes a list of numbers on one line.</summary>
        public void Write(string name, IEnumerable<double> values)
        {
            json.WritePropertyName(name);
            json.WriteRawValue($"[{string.Join(", ", values.Select(value => Invariant($"{value + 0.0}")))}]");
        }

        public void Write(string name, IEnumerable<string> texts)
        {
            json.WritePropertyName(name);
            json.WriteRawValue($"[{string.Join(", ", texts.Select(text => $"\"{JsonEncodedText.Encode(text)}\""))}]");
        }

        public void WriteObjects<T>(string name, IEnumerable<T> items, Action<T> writeFields)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                json.WriteStartObject();
                writeFields(item);
                json.WriteEndObject();
                if (json.BytesPending > 1 << 16)
                {
                    json.Flush();
                }
            }

            json.WriteEndArray();
        }
    }
}
