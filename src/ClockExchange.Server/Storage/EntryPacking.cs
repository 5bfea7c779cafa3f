using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace ClockExchange.Server.Storage;

/// <summary>
/// Packs JSON texts so that they come back byte for byte, as their hashes require. Nearly all of a record is numbers of 17 digits,
/// which no general compressor knows to hold only 8 bytes. So these are taken out of the text, and each is kept once.
/// </summary>
/// <remarks>
/// After a byte for the format come four parts, each compressed by Brotli and led by its length: the texts with a mark for each
/// number, the steps between the places of numbers that recur, and the highest and the second highest byte of each number. The six
/// lower bytes of each follow as they are.
/// </remarks>
internal static class EntryPacking
{
    /// <summary>No JSON begins with this byte, and the writer escapes it and the marks within strings.</summary>
    private const byte Format = 1;

    private const byte NewNumber = 1;
    private const byte KnownNumber = 2;
    private const byte EndOfText = 3;

    /// <summary>A shorter number takes less room as text.</summary>
    private const int ShortestNumber = 9;

    private const int LongestNumber = 32;
    private const int LowBytes = 6;
    private const int Quality = 5;
    private const int WindowBits = 22;

    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);
    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789.E+-"u8);

    public static bool IsPacked(byte[] content) => content is [Format, ..];

    /// <param name="texts">JSON as the serializer writes it, and so without control characters.</param>
    public static byte[] Pack(IEnumerable<byte[]> texts)
    {
        var packer = new Packer();
        foreach (var text in texts)
        {
            packer.Add(text.AsSpan().ContainsAnyInRange(NewNumber, EndOfText) ? throw new ArgumentException("This is no JSON.") : text);
        }

        return packer.Finish();
    }

    /// <summary>Packs, and makes sure that the same comes back, since the texts themselves will be gone.</summary>
    public static byte[] PackChecked(IReadOnlyList<byte[]> texts)
    {
        var packed = Pack(texts);
        var back = Unpack(packed);
        return back.Count == texts.Count && back.Zip(texts).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second))
            ? packed
            : throw new InvalidOperationException("Packing has changed a text.");
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later format.</exception>
    public static List<byte[]> Unpack(byte[] packed)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(packed));
            return reader.ReadByte() == Format
                ? Unpack(reader)
                : throw new InvalidDataException($"it is packed in format {packed[0]}, but this clockx reads format {Format}");
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException or FormatException)
        {
            throw new InvalidDataException("it cannot be unpacked", error);
        }
    }

    private static List<byte[]> Unpack(BinaryReader reader)
    {
        ReadOnlySpan<byte> rest = ReadPart(reader);
        using var steps = new BinaryReader(new MemoryStream(ReadPart(reader)));
        var numbers = ReadNumbers(reader);
        var texts = new List<byte[]>();
        var text = new ArrayBufferWriter<byte>();
        var next = 0;
        var place = 0;
        while (rest.IndexOfAnyInRange(NewNumber, EndOfText) is >= 0 and var at)
        {
            text.Write(rest[..at]);
            if (rest[at] == EndOfText)
            {
                texts.Add(text.WrittenSpan.ToArray());
                text.ResetWrittenCount();
            }
            else
            {
                var number = numbers[rest[at] == NewNumber ? next++ : place += Signed(steps.Read7BitEncodedInt())];
                text.Advance(Write(number, text.GetSpan(LongestNumber)));
            }

            rest = rest[(at + 1)..];
        }

        return texts is [] ? throw new FormatException("There is no text.") : texts;
    }

    private static List<double> ReadNumbers(BinaryReader reader)
    {
        var highest = ReadPart(reader);
        var second = ReadPart(reader);
        return [.. highest.Zip(second, (first, next) => BitConverter.UInt64BitsToDouble(
            ((ulong)first << 56) | ((ulong)next << 48) | reader.ReadUInt32() | ((ulong)reader.ReadUInt16() << 32)))];
    }

    private static byte[] ReadPart(BinaryReader reader)
    {
        var length = reader.Read7BitEncodedInt();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, reader.BaseStream.Length);
        using var part = new MemoryStream();
        using var brotli = new BrotliStream(new MemoryStream(reader.ReadBytes(length)), CompressionMode.Decompress);
        brotli.CopyTo(part);
        return part.ToArray();
    }

    private static void WritePart(BinaryWriter writer, ReadOnlySpan<byte> part)
    {
        var compressed = new byte[BrotliEncoder.GetMaxCompressedLength(part.Length)];
        BrotliEncoder.TryCompress(part, compressed, out var length, Quality, WindowBits);
        writer.Write7BitEncodedInt(length);
        writer.Write(compressed, 0, length);
    }

    /// <summary>The shortest text that gives the number back, which is what the serializer writes.</summary>
    private static int Write(double number, Span<byte> text)
    {
        number.TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return length;
    }

    /// <summary>Small steps in either direction become small numbers.</summary>
    private static int Unsigned(int step) => (step << 1) ^ (step >> 31);

    private static int Signed(int code) => (code >>> 1) ^ -(code & 1);

    private sealed class Packer
    {
        private readonly ArrayBufferWriter<byte> skeleton = new();
        private readonly List<int> steps = [];
        private readonly List<ulong> numbers = [];
        private readonly Dictionary<double, int> places = [];
        private int place;

        /// <summary>A number's sign stays in the text, so that a volume bought and one sold are the same number.</summary>
        public void Add(ReadOnlySpan<byte> text)
        {
            while (text.IndexOfAny(Digits) is >= 0 and var start)
            {
                skeleton.Write(text[..start]);
                text = text[start..];
                var token = text.IndexOfAnyExcept(NumberBytes) is >= 0 and var end ? text[..end] : text;
                skeleton.Write(IsLongNumber(token, out var number) ? [Take(number)] : token);
                text = text[token.Length..];
            }

            skeleton.Write(text);
            skeleton.Write([EndOfText]);
        }

        public byte[] Finish()
        {
            using var encoded = new MemoryStream();
            using var stepWriter = new BinaryWriter(encoded);
            steps.ForEach(step => stepWriter.Write7BitEncodedInt(Unsigned(step)));

            using var packed = new MemoryStream(LowBytes * numbers.Count);
            using var writer = new BinaryWriter(packed);
            writer.Write(Format);
            WritePart(writer, skeleton.WrittenSpan);
            WritePart(writer, encoded.ToArray());
            WritePart(writer, [.. numbers.Select(bits => (byte)(bits >> 56))]);
            WritePart(writer, [.. numbers.Select(bits => (byte)(bits >> 48))]);
            foreach (var bits in numbers)
            {
                writer.Write((uint)bits);
                writer.Write((ushort)(bits >> 32));
            }

            return packed.ToArray();
        }

        private static bool IsLongNumber(ReadOnlySpan<byte> token, out double number)
        {
            number = 0;
            Span<byte> written = stackalloc byte[LongestNumber];
            return token.Length is >= ShortestNumber and <= LongestNumber
                && double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
                && token.SequenceEqual(written[..Write(number, written)]);
        }

        private byte Take(double number)
        {
            ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(places, number, out var isKnown);
            if (!isKnown)
            {
                known = numbers.Count;
                numbers.Add(BitConverter.DoubleToUInt64Bits(number));
                return NewNumber;
            }

            steps.Add(known - place);
            place = known;
            return KnownNumber;
        }
    }
}
