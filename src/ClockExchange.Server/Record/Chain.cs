using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace ClockExchange.Server.Record;

/// <summary>An entry as it is stored and exported.</summary>
public sealed record StoredEntry(Receipt Receipt, byte[] Content);

/// <summary>A record has a gap, or holds something that was not written so.</summary>
internal sealed class DamagedRecordException(string message) : Exception(message);

/// <summary>Each entry's hash covers its JSON and the hash before it, so that no entry can change or vanish unnoticed.</summary>
internal static class Chain
{
    public static Receipt Start { get; } = new(0, "");

    public static StoredEntry Link(Receipt previous, Entry entry)
    {
        var content = JsonSerializer.SerializeToUtf8Bytes(entry, Wire.Strict);
        return new(new(previous.Entry + 1, Hash(previous, content)), content);
    }

    /// <exception cref="DamagedRecordException">The entry does not follow the previous one.</exception>
    public static Entry Open(Receipt previous, StoredEntry stored)
    {
        var number = previous.Entry + 1;
        if (stored.Receipt.Entry != number)
        {
            throw new DamagedRecordException($"entry {number} is missing");
        }

        if (stored.Receipt.Hash != Hash(previous, stored.Content))
        {
            throw new DamagedRecordException($"entry {number} does not match its hash");
        }

        try
        {
            return JsonSerializer.Deserialize<Entry>(stored.Content, Wire.Strict) ?? throw new JsonException("It is null.");
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw new DamagedRecordException($"entry {number} cannot be read: {error.Message.TrimEnd('.')}");
        }
    }

    /// <exception cref="DamagedRecordException">The entries that were read do not end at the head.</exception>
    public static void RequireEnd(Receipt last, Receipt head)
    {
        if (last != head)
        {
            throw new DamagedRecordException(last.Entry < head.Entry
                ? $"entry {last.Entry + 1} of {head.Entry} is missing"
                : $"entry {last.Entry} is not the one with which the record ends");
        }
    }

    public static string Hash(Receipt previous, byte[] content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.ASCII.GetBytes(previous.Hash));
        hash.AppendData(content);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
