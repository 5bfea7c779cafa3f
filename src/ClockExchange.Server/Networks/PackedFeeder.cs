using System.IO.Compression;
using System.Text.Unicode;
using ClockExchange.Network;
using ClockExchange.Network.Pandapower;
using ClockExchange.Series;

namespace ClockExchange.Server.Networks;

/// <summary>A feeder's file, packed, since every auction's record holds a copy.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Gzip">Its text in UTF-8, as gzip.</param>
public sealed record PackedFeeder(string Name, byte[] Gzip)
{
    /// <exception cref="InputException">The file is no feeder.</exception>
    public static PackedFeeder Pack(string name, ReadOnlyMemory<byte> file)
    {
        var text = InputFile.Decode(name, file).Span;
        if (!Utf8.IsValid(text))
        {
            throw new InputException($"{name}: this is not UTF-8 or UTF-16. Save the file as UTF-8.");
        }

        PandapowerFile.Parse(name, text);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(text);
        }

        return new(name, packed.ToArray());
    }

    /// <exception cref="InputException">It is damaged.</exception>
    public Feeder Unpack()
    {
        using var gzip = new GZipStream(new MemoryStream(Gzip), CompressionMode.Decompress);
        using var text = new MemoryStream();
        var chunk = new byte[1 << 16];
        try
        {
            while (text.Length <= FeederLimits.Bytes && gzip.Read(chunk) is > 0 and var count)
            {
                text.Write(chunk, 0, count);
            }
        }
        catch (InvalidDataException)
        {
            throw new InputException($"{Name}: the packed file is damaged.");
        }

        return text.Length <= FeederLimits.Bytes
            ? PandapowerFile.Parse(Name, text.GetBuffer().AsSpan(0, (int)text.Length))
            : throw new InputException($"{Name}: the file is larger than the limit of {FeederLimits.Bytes >> 20} MiB.");
    }
}
