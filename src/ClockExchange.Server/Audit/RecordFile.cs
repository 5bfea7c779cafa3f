using System.Text;
using System.Text.Json;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Audit;

/// <summary>An exported record, in JSON Lines: a header that says where it ends, then each entry exactly as it is stored.</summary>
internal static class RecordFile
{
    public const string ContentType = "application/x-ndjson";

    private const int Format = 1;

    public static async Task Write(Stream file, Receipt head, IAsyncEnumerable<StoredEntry> entries, CancellationToken cancellation)
    {
        Task Text(string text) => file.WriteAsync(Encoding.UTF8.GetBytes(text), cancellation).AsTask();
        await Text(Invariant($"{{\"format\":{Format},\"entries\":{head.Entry},\"hash\":\"{JsonEncodedText.Encode(head.Hash)}\"}}\n"));
        await foreach (var ((number, hash), content) in entries)
        {
            await Text(Invariant($"{{\"entry\":{number},\"hash\":\"{JsonEncodedText.Encode(hash)}\",\"content\":"));
            await file.WriteAsync(content, cancellation);
            await Text("}\n");
        }
    }
}
