using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ClockExchange.Learning;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Learning;

/// <summary>Saved learning as JSON. Weights are packed, since as text they would be twice the size and slow to read.</summary>
public static class LearningFile
{
    public const string Kind = "clockx-learning";
    public const int Format = 1;

    /// <exception cref="InputException">The file is missing, damaged, or for other products.</exception>
    public static SavedLearning Load(string path, IReadOnlyList<Product> products) =>
        LearningReader.Read(path, InputFile.ReadText(path, InputLimits.InstanceBytes), products);

    /// <summary>Whether a file names itself as saved learning, however damaged the rest of it is.</summary>
    public static bool IsOne(string path) =>
        InputFile.Decode(path, InputFile.ReadBytes(path, InputLimits.InstanceBytes)).Span
            .IndexOf(Encoding.UTF8.GetBytes($"\"{Kind}\"")) >= 0;

    /// <summary>The names of the members that it has a network for.</summary>
    public static IReadOnlySet<string> MembersOf(SavedLearning learning) => learning.Networks.Keys.ToHashSet();

    public static void Write(Stream stream, SavedLearning learning)
    {
        using var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteString("kind", Kind);
        json.WriteNumber("format", Format);
        WriteObjects(json, "products", learning.Products.Index(), product =>
        {
            json.WriteString("name", product.Item);
            json.WriteNumber("low", learning.Bands[product.Index].Low);
            json.WriteNumber("high", learning.Bands[product.Index].High);
            json.WriteNumber("price", learning.Prices[product.Index]);
        });
        WriteObjects(json, "members", learning.Networks, member =>
        {
            var packed = Pack(member.Value.Parameters);
            json.WriteString("name", member.Key);
            json.WritePropertyName("layers");
            json.WriteRawValue($"[{string.Join(", ", member.Value.Shape.Layers)}]");
            json.WriteBoolean("skip", member.Value.Shape.HasSkip);
            json.WriteBase64String("weights", packed);
            json.WriteString("checksum", Checksum(packed));
        });
        json.WriteEndObject();
        json.Flush();
        stream.Write("\n"u8);
    }

    public static string Checksum(ReadOnlySpan<byte> packed) => Convert.ToHexStringLower(SHA256.HashData(packed), 0, 8);

    public static byte[] Pack(double[] numbers)
    {
        var packed = new byte[numbers.Length * sizeof(double)];
        for (var i = 0; i < numbers.Length; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(packed.AsSpan(i * sizeof(double)), numbers[i]);
        }

        return packed;
    }

    public static double[] Unpack(byte[] packed) =>
    [
        .. Enumerable.Range(0, packed.Length / sizeof(double))
            .Select(i => BinaryPrimitives.ReadDoubleLittleEndian(packed.AsSpan(i * sizeof(double)))),
    ];

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
            json.Flush();
        }

        json.WriteEndArray();
    }
}
