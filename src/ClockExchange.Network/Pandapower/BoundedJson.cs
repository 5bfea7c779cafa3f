using System.Text.Json;
using ClockExchange.Series;

namespace ClockExchange.Network.Pandapower;

/// <summary>Parses JSON as Python writes it, within <see cref="FeederLimits"/>.</summary>
internal static class BoundedJson
{
    private static readonly byte[][] NonNumbers = [[.. "NaN"u8], [.. "-Infinity"u8], [.. "Infinity"u8]];

    private static readonly JsonDocumentOptions Options = new()
    {
        MaxDepth = FeederLimits.Depth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <param name="source">What a message calls the text.</param>
    /// <param name="text">UTF-8.</param>
    public static JsonElement Parse(string source, ReadOnlySpan<byte> text)
    {
        if (text.Count((byte)',') + text.Count((byte)'[') + text.Count((byte)'{') > FeederLimits.Values)
        {
            throw new InputException(Invariant($"{source} has more than the limit of {FeederLimits.Values:N0} values."));
        }

        try
        {
            return JsonElement.Parse(WithNulls(text), Options);
        }
        catch (JsonException error)
        {
            var place = error.LineNumber is { } line ? $" at line {line + 1}, column {error.BytePositionInLine + 1}" : "";
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException($"{source} is not valid JSON{place}. {cause[..Math.Min(cause.Length, 200)]}");
        }
    }

    /// <summary>Python writes NaN and Infinity bare, as in the standard types. Both stand for a missing value.</summary>
    private static ReadOnlySpan<byte> WithNulls(ReadOnlySpan<byte> text)
    {
        if (text.IndexOf("NaN"u8) < 0 && text.IndexOf("Infinity"u8) < 0)
        {
            return text;
        }

        var result = new MemoryStream(text.Length);
        var quoted = false;
        while (!text.IsEmpty)
        {
            var skipped = quoted ? 0 : NonNumberLength(text);
            var copied = quoted && text is [(byte)'\\', _, ..] ? 2 : 1;
            quoted ^= text[0] == '"';
            result.Write(skipped > 0 ? "null"u8 : text[..copied]);
            text = text[Math.Max(skipped, copied)..];
        }

        return result.GetBuffer().AsSpan(0, (int)result.Length);
    }

    private static int NonNumberLength(ReadOnlySpan<byte> text)
    {
        foreach (var word in NonNumbers)
        {
            if (text.StartsWith(word))
            {
                return word.Length;
            }
        }

        return 0;
    }
}
