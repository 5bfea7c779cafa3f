using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Audit;

/// <summary>
/// An exported record, in JSON Lines: a header that says where it ends, then each entry exactly as it is stored.
/// </summary>
internal static class RecordFile
{
    public const string ContentType = "application/x-ndjson";

    private const int Format = 1;

    public static async Task Write(
        Stream file, Receipt head, IAsyncEnumerable<StoredEntry> entries, CancellationToken cancellation)
    {
        Task Text(string text) => file.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation).AsTask();
        await Text(
            Invariant($"{{\"format\":{Format},\"entries\":{head.Entry},\"hash\":\"{JsonEncodedText.Encode(head.Hash)}\"}}\n"));
        await foreach (var ((number, hash), content) in entries)
        {
            await Text(Invariant($"{{\"entry\":{number},\"hash\":\"{JsonEncodedText.Encode(hash)}\",\"content\":"));
            await file.WriteAsync(content, cancellation);
            await Text("}\n");
        }
    }

    /// <summary>Where the record must end, and its entries, which are parsed as they are asked for.</summary>
    /// <exception cref="FormatException">The text is no exported record.</exception>
    public static (Receipt Head, IEnumerable<StoredEntry> Entries) Read(ReadOnlyMemory<byte> text)
    {
        var header = Lines(text).Take(1).Select(line => Parse<FirstLine>(line.Text)).FirstOrDefault()
            ?? throw new FormatException("this is no exported auction, whose first line holds 'format', 'entries' and 'hash'");
        return header.Format == Format
            ? (new(header.Entries, header.Hash), Lines(text).Skip(1).Select(line => Parse<Line>(line.Text) is { } entry
                ? new StoredEntry(new(entry.Entry, entry.Hash), JsonMarshal.GetRawUtf8Value(entry.Content).ToArray())
                : throw new DamagedRecordException($"line {line.Number} is cut short, or is no entry")))
            : throw new FormatException($"this export has format {header.Format}, but this clockx reads format {Format}");
    }

    private static IEnumerable<(int Number, ReadOnlyMemory<byte> Text)> Lines(ReadOnlyMemory<byte> text)
    {
        for (var number = 1; !text.IsEmpty; number++)
        {
            var end = text.Span.IndexOfAny("\r\n"u8) is >= 0 and var found ? found : text.Length;
            if (!text.Span[..end].Trim(" \t"u8).IsEmpty)
            {
                yield return (number, text[..end]);
            }

            text = text[Math.Min(text.Length, end + (text.Span[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        }
    }

    private static T? Parse<T>(ReadOnlyMemory<byte> line)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line.Span, Wire.Tolerant);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private sealed record FirstLine(int Format, long Entries, string Hash);

    private sealed record Line(long Entry, string Hash, JsonElement Content);
}
