using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Access;

/// <summary>Makes and recognises tokens. Each holds 256 random bits, so a plain hash is enough to store it by.</summary>
public sealed class Tokens(TokenStore store, TimeProvider time)
{
    private const string Prefix = "clockx_";
    private const int Length = 50;

    /// <summary>How long a token that another process has revoked may still be taken here.</summary>
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(1);

    private volatile ConcurrentDictionary<string, TokenInfo> known = new();
    private long checkedAt = time.GetTimestamp();
    private int revocations = -1;

    public (TokenInfo Token, string Hash) Make(Guid? market, Guid? member)
    {
        var text = Prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));
        return (new(Guid.CreateVersion7(), market, member, time.GetUtcNow(), text), Hash(text));
    }

    public async Task<TokenInfo> Issue(Guid? market, Guid? member, bool readOnly = false)
    {
        var (token, hash) = Make(market, member);
        token = token with { ReadOnly = readOnly };
        await store.Add(token, hash);
        return token;
    }

    public async ValueTask<TokenInfo?> Recognise(string text)
    {
        if (text.Length != Length || !text.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return null;
        }

        var last = Interlocked.Read(ref checkedAt);
        if (time.GetElapsedTime(last) > Lag && Interlocked.CompareExchange(ref checkedAt, time.GetTimestamp(), last) == last)
        {
            var count = await store.CountRevoked();
            if (Interlocked.Exchange(ref revocations, count) != count)
            {
                Forget();
            }
        }

        // A token that is revoked while it is being read lands in the dictionary that was just dropped.
        var (cache, hash) = (known, Hash(text));
        return cache.GetValueOrDefault(hash) ?? (await store.Find(hash) is { } found ? cache[hash] = found : null);
    }

    /// <summary>Makes a revocation count at once.</summary>
    public void Forget() => known = new();

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
