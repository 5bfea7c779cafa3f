using System.Globalization;
using System.Text;
using System.Text.Json;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Documents;

/// <summary>Reads a JSON object one entry at a time, so that a large file is never a tree in memory.</summary>
internal sealed class JsonEntries(string file, ReadOnlyMemory<byte> text)
{
    private readonly List<string> keys = [];
    private readonly List<double> numbers = [];
    private JsonReaderState state = new(new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    private int consumed;
    private int counted;
    private int line = 1;
    private int values;

    public IEnumerable<MappingEntry> Read()
    {
        while (Next() is { } entry)
        {
            yield return entry;
        }
    }

    private MappingEntry? Next()
    {
        var reader = new Utf8JsonReader(text.Span[consumed..], isFinalBlock: true, state);
        try
        {
            if (consumed == 0 && reader.Read() && reader.TokenType != JsonTokenType.StartObject)
            {
                throw Refuse(LineOf(reader), "the file must be one JSON object, in { }");
            }

            if (reader.Read() && reader.TokenType == JsonTokenType.EndObject)
            {
                // Throws if anything follows the object.
                reader.Read();
                return null;
            }

            values = 0;
            var entry = ReadEntry(ref reader);
            (consumed, state) = (consumed + (int)reader.BytesConsumed, reader.CurrentState);
            return entry;
        }
        catch (JsonException error)
        {
            throw Refuse((int)(error.LineNumber ?? 0) + 1, Explain(error, text.Span[(consumed + (int)reader.BytesConsumed)..]));
        }
    }

    private MappingEntry ReadEntry(ref Utf8JsonReader reader)
    {
        var (keyLine, key) = (LineOf(reader), ReadString(ref reader));
        keys.Add(key);
        reader.Read();
        var value = ReadValue(ref reader);
        keys.RemoveAt(keys.Count - 1);
        return new(keyLine, key, value);
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        var start = LineOf(reader);
        Count(reader, InputLimits.NumbersInAValue);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var entries = new List<MappingEntry>();
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    entries.Add(ReadEntry(ref reader));
                }

                return new Mapping(start, entries);
            case JsonTokenType.StartArray:
                return ReadList(ref reader, start);
            case JsonTokenType.String:
                return new Scalar(start, ReadString(ref reader));
            default:
                return new Scalar(
                    start, reader.TokenType == JsonTokenType.Null ? null : Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }

    private Node ReadList(ref Utf8JsonReader reader, int start)
    {
        numbers.Clear();
        while (reader.Read() && reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number))
        {
            Count(reader, 1);
            numbers.Add(number);
        }

        if (reader.TokenType == JsonTokenType.EndArray)
        {
            return new Numbers(start, [.. numbers]);
        }

        List<Node> items = [.. numbers.Select(number => new Scalar(start, number.ToString(CultureInfo.InvariantCulture)))];
        for (; reader.TokenType != JsonTokenType.EndArray; reader.Read())
        {
            items.Add(ReadValue(ref reader));
        }

        return new Sequence(start, items);
    }

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw Refuse(LineOf(reader), "a \\u escape here is half of a character");
        }
    }

    private void Count(in Utf8JsonReader reader, int size)
    {
        if (reader.CurrentDepth > InputLimits.Depth)
        {
            throw Refuse(LineOf(reader), $"the nesting is deeper than the limit of {InputLimits.Depth} levels");
        }

        if ((values += size) > InputLimits.Values * InputLimits.NumbersInAValue)
        {
            throw Refuse(LineOf(reader), $"this holds more than the limit of {InputLimits.Values} values");
        }
    }

    private int LineOf(in Utf8JsonReader reader)
    {
        var position = consumed + (int)reader.TokenStartIndex;
        line += text.Span[counted..position].Count((byte)'\n');
        counted = position;
        return line;
    }

    private string Explain(JsonException error, ReadOnlySpan<byte> rest)
    {
        var next = rest.TrimStart(" \t\r\n,:"u8);
        if (next.StartsWith("NaN"u8) || next.StartsWith("Infinity"u8) || next.StartsWith("-Infinity"u8))
        {
            return $"{(next[0] == 'N' ? "NaN" : "Infinity")} is not a finite number";
        }

        return text.Span.TrimEnd(" \t\r\n"u8) switch
        {
            [] => "the file is empty",
            _ when IsCutShort() => "the JSON ends too early; the file may have been cut short",
            _ => "this is not valid JSON. " + error.Message.Split(" LineNumber:")[0].TrimEnd('.'),
        };
    }

    /// <summary>Whether the text would be valid if more of it followed.</summary>
    private bool IsCutShort()
    {
        var reader = new Utf8JsonReader(text.Span[consumed..], isFinalBlock: false, state);
        try
        {
            while (reader.Read())
            {
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private InputException Refuse(int at, string cause) => new(Problems.Describe(file, at, Spelling.Path(keys), cause));
}
