using System.IO.Compression;

namespace ClockExchange.Server.Tests.Support;

internal static class Zips
{
    /// <summary>Each file of a ZIP file as text, by its name.</summary>
    public static Dictionary<string, string> Texts(byte[] file)
    {
        using var zip = new ZipArchive(new MemoryStream(file));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry =>
        {
            using var reader = new StreamReader(entry.Open());
            return reader.ReadToEnd();
        });
    }
}
