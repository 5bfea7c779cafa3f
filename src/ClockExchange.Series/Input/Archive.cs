using System.IO.Compression;
using System.Runtime.InteropServices;

namespace ClockExchange.Series;

/// <summary>A file in memory, with the name that messages give it.</summary>
public sealed record NamedBytes(string Name, ReadOnlyMemory<byte> Bytes);

/// <summary>Opens zip and gzip files in memory. A file within one is named as in a folder: <c>meters.zip/may.csv</c>.</summary>
public static class Archive
{
    private static readonly string[] WorkbookParts = ["xl/workbook.xml", "xl/workbook.bin", "[Content_Types].xml", "mimetype"];

    /// <summary>Whether the bytes are an archive. A workbook is zipped too, but is none.</summary>
    public static bool Is(string path, ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Span is not [0x50, 0x4B, 3, 4, ..])
        {
            return bytes.Span is [0x1F, 0x8B, ..];
        }

        return Guarded(path, () =>
        {
            using var zip = new ZipArchive(StreamOf(bytes));
            return !zip.Entries.Any(
                entry => WorkbookParts.Contains(entry.FullName.Replace('\\', '/'), StringComparer.OrdinalIgnoreCase));
        });
    }

    /// <summary>The files in an archive, without those that a system adds.</summary>
    public static List<NamedBytes> Unpack(string path, ReadOnlyMemory<byte> bytes, SeriesLimits limits) => Guarded(path, () =>
    {
        if (bytes.Span[0] == 0x1F)
        {
            using var gzip = new GZipStream(StreamOf(bytes), CompressionMode.Decompress);
            return [new NamedBytes(path, ReadAll(path, gzip, Math.Min(limits.Bytes, limits.UnzippedBytes)))];
        }

        using var zip = new ZipArchive(StreamOf(bytes));
        var entries = zip.Entries.Where(IsUsersFile).ToList();
        if (entries.Count > limits.Parts)
        {
            throw new InputException(Invariant($"{path}: the archive has more than the limit of {limits.Parts:N0} files."));
        }

        // An entry never yields more than the length that it declares.
        if (entries.Sum(entry => (double)entry.Length) > limits.UnzippedBytes)
        {
            throw TooLarge(path, limits.UnzippedBytes);
        }

        return entries.ConvertAll(entry =>
        {
            using var content = entry.IsEncrypted
                ? throw new InputException($"{path}: the archive has a password. Unpack it first.")
                : entry.Open();
            return new NamedBytes($"{path}/{entry.FullName.Replace('\\', '/')}", ReadAll(path, content, limits.Bytes));
        });
    });

    /// <summary>A file from the disk, which may be within a zip file there.</summary>
    public static ReadOnlyMemory<byte> ReadFile(string path, SeriesLimits limits)
    {
        var slashed = path.Replace('\\', '/');
        var end = slashed.IndexOf(".zip/", StringComparison.OrdinalIgnoreCase) + ".zip".Length;
        if (end < ".zip".Length || !File.Exists(path[..end]))
        {
            return InputFile.ReadBytes(path, limits.Bytes);
        }

        var bytes = InputFile.ReadBytes(path[..end], limits.Bytes);
        return Guarded(path[..end], () =>
        {
            using var zip = new ZipArchive(StreamOf(bytes));
            var entry = zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/') == slashed[(end + 1)..])
                ?? throw new InputException($"{path}: there is no such file in the archive.");
            using var content = entry.Open();
            return ReadAll(path, content, limits.Bytes);
        });
    }

    internal static MemoryStream StreamOf(ReadOnlyMemory<byte> bytes) => MemoryMarshal.TryGetArray(bytes, out var array)
        ? new(array.Array ?? [], array.Offset, array.Count)
        : new(bytes.ToArray());

    private static bool IsUsersFile(ZipArchiveEntry entry) =>
        entry.Name is not ("" or ['.', ..] or ['~', '$', ..]) && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal);

    private static ReadOnlyMemory<byte> ReadAll(string path, Stream content, int limit)
    {
        using var bytes = new MemoryStream();
        var chunk = new byte[1 << 16];
        while (content.Read(chunk) is > 0 and var count)
        {
            if (bytes.Length + count > limit)
            {
                throw TooLarge(path, limit);
            }

            bytes.Write(chunk, 0, count);
        }

        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    private static InputException TooLarge(string path, int limit) =>
        new($"{path}: unzipped, it is larger than the limit of {limit >> 20} MiB.");

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{path}: this is not an Excel workbook or an archive that can be read. {error.Message}");
        }
    }
}
