using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ClockExchange.Series;

/// <summary>The one place that reads a user's file and decodes it.</summary>
public static class InputFile
{
    /// <summary>A text file as UTF-8, without its byte-order mark or the padding that some programs leave at the end.</summary>
    public static ReadOnlyMemory<byte> ReadText(string path, int limit) => Text(path, ReadBytes(path, limit));

    /// <summary>The same, of bytes that have been read.</summary>
    public static ReadOnlyMemory<byte> Text(string path, ReadOnlyMemory<byte> bytes)
    {
        var text = Decode(path, bytes);
        if (!Utf8.IsValid(text.Span))
        {
            throw new InputException(
                $"{path}:{FirstInvalidLine(text.Span)}: this is not UTF-8 or UTF-16, and its code page cannot be known. "
                + "Save the file as UTF-8.");
        }

        return text;
    }

    public static ReadOnlyMemory<byte> ReadBytes(string path, int limit)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var tooLarge = new InputException($"{path}: the file is larger than the limit of {limit >> 20} MiB.");

            // A pipe has no length, and a device can give a wrong one.
            var length = file.CanSeek ? file.Length : 0;
            using var bytes = new MemoryStream(length <= limit ? (int)length : throw tooLarge);
            var chunk = new byte[1 << 16];
            while (file.Read(chunk) is > 0 and var count)
            {
                bytes.Write(chunk, 0, bytes.Length + count <= limit ? count : throw tooLarge);
            }

            return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: " + error switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file.",
                _ => $"the file cannot be read. {error.Message}",
            });
        }
    }

    /// <summary>Converts what is marked as UTF-16 or UTF-32 to UTF-8, and leaves other bytes as they are.</summary>
    public static ReadOnlyMemory<byte> Decode(string path, ReadOnlyMemory<byte> bytes)
    {
        Encoding? wide = bytes.Span switch
        {
            [0xFF, 0xFE, 0, 0, ..] => new UTF32Encoding(false, false, true),
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(true, false, true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => new UnicodeEncoding(false, false, true),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => new UnicodeEncoding(true, false, true),
            _ => null,
        };
        try
        {
            bytes = wide is null ? bytes : Encoding.UTF8.GetBytes(wide.GetString(bytes.Span));
        }
        catch (DecoderFallbackException)
        {
            throw new InputException($"{path}: the file starts as {wide?.WebName} text, but is damaged or cut short.");
        }

        while (bytes.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        return bytes.TrimEnd<byte>([0, 0x1A]);
    }

    private static int FirstInvalidLine(ReadOnlySpan<byte> text)
    {
        var valid = 0;
        while (Rune.DecodeFromUtf8(text[valid..], out _, out var length) == OperationStatus.Done)
        {
            valid += length;
        }

        return text[..valid].Count((byte)'\n') + 1;
    }
}
