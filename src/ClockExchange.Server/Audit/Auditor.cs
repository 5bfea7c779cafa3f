using System.IO.Compression;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Audit;

/// <summary>
/// One thing that an audit checks. Its problems are null if it could not be checked, or there was nothing to check.
/// </summary>
public sealed record Finding(string Check, string Claim, string[]? Problems);

/// <summary>What an audit found. The ledger is there if the record could be read to its end.</summary>
public sealed record AuditReport(Receipt Head, Ledger? Ledger, Finding[] Findings)
{
    public bool Passed => Findings.All(finding => finding.Problems is null or []);

    /// <summary>What the operator was told of the result and the readings. None of it fails the audit.</summary>
    public string[] Warnings { get; init; } = [];
}

/// <summary>Checks an exported auction from its record alone. It runs no price rule, so it holds for all of them.</summary>
public static class Auditor
{
    public const int LargestExport = 2000 << 20;

    public static bool IsZipped(ReadOnlySpan<byte> file) => file is [0x1F, 0x8B, ..];

    /// <summary>The export in a file of the archive.</summary>
    /// <exception cref="FormatException">It is damaged, or too large.</exception>
    public static ReadOnlyMemory<byte> Unzip(ReadOnlyMemory<byte> file)
    {
        using var zipped = new GZipStream(new MemoryStream(file.ToArray()), CompressionMode.Decompress);
        using var text = new MemoryStream();
        var chunk = new byte[1 << 16];
        try
        {
            while (zipped.Read(chunk) is > 0 and var count)
            {
                text.Write(chunk, 0, text.Length + count <= LargestExport
                    ? count
                    : throw new FormatException($"unpacked, it is larger than the limit of {LargestExport >> 20} MiB"));
            }
        }
        catch (InvalidDataException)
        {
            throw new FormatException("this gzip file is damaged");
        }

        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    /// <param name="text">The export.</param>
    /// <param name="knownHash">A hash that the record must hold, from a receipt or the server's log.</param>
    /// <exception cref="FormatException">The text is no exported record.</exception>
    public static async Task<AuditReport> Audit(ReadOnlyMemory<byte> text, string? knownHash = null)
    {
        var (head, entries) = RecordFile.Read(text);
        var reached = 0L;
        var found = knownHash is null;
        var sharing = new SharingChecks();
        Ledger? ledger = null;
        List<string> broken = [];
        try
        {
            ledger = await Ledger.Read(entries.Select(Note).ToAsyncEnumerable(), head, Inspect);
            sharing.Step(ledger, next: null);
            broken.AddRange(EntryOrder.CheckEnd(ledger));
            broken.AddRange(found ? [] : [$"no entry has the hash {knownHash}"]);
        }
        catch (DamagedRecordException damage)
        {
            broken.Add(damage.Message);
        }
        catch (Exception error) when (IsMisfit(error))
        {
            broken.Add($"entry {reached} does not fit the auction: {error.Message.TrimEnd('.')}");
        }

        var awards = ledger?.Settled is { } settled ? new AwardChecks(ledger, settled) : null;
        Finding[] findings =
        [
            new("record", "The record is whole and in order", [.. broken]),
            new("awards", "Each award comes from the member's own offers", Gather(awards?.CheckAwards())),
            .. OfNetwork(ledger),
        ];
        var warnings = Gather(awards is null ? null : Warnings(ledger!)) ?? [];
        if (ledger?.Opened.Sharing is null)
        {
            var problems = awards?.CheckPayments().Concat(awards.CheckTariffBills());
            return new(head, ledger, [.. findings, new("books", "The books balance", Gather(problems))]) { Warnings = warnings };
        }

        var books = awards?.CheckPayments().Concat(sharing.Books ?? []) ?? sharing.Books;
        return new(head, ledger,
        [
            .. findings,
            new("key", "Energy is shared by the key, or as the grid operator allocated it", Gather(sharing.Key)),
            new("books", "The books balance, and nobody pays more than its supplier would charge", Gather(books)),
        ])
        {
            Warnings = warnings,
        };

        void Inspect(Ledger before, Entry entry)
        {
            EntryOrder.Check(before, entry);
            sharing.Step(before, entry);
        }

        StoredEntry Note(StoredEntry entry)
        {
            reached = entry.Receipt.Entry;
            found |= entry.Receipt.Hash == knownHash;
            return entry;
        }
    }

    private static Finding[] OfNetwork(Ledger? ledger)
    {
        if (ledger?.Opened.Network is not { } plan)
        {
            return [];
        }

        var checks = ledger.Settled is { } settled ? new PlaceChecks(ledger, plan, settled.Result) : null;
        return [new("network", "The prices by place are those asked, their money goes back, and the power flow is right", Gather(checks?.Check()))];
    }

    private static IEnumerable<string> Warnings(Ledger ledger)
    {
        foreach (var warning in TariffWarnings.Result(ledger).Warnings.OfType<string>())
        {
            yield return warning;
        }
    }

    /// <summary>Whoever rewrites a record can also renew its hashes, so an entry may hold lists of any shape.</summary>
    private static bool IsMisfit(Exception error) => error is RefusalException or ArgumentException or InvalidOperationException
        or IndexOutOfRangeException or NullReferenceException or ArithmeticException or KeyNotFoundException or Series.InputException
        or NodaTime.TimeZones.DateTimeZoneNotFoundException;

    private static string[]? Gather(IEnumerable<string>? problems)
    {
        try
        {
            return problems?.ToArray();
        }
        catch (Exception error) when (IsMisfit(error))
        {
            return [$"the settlement does not fit the auction: {error.Message.TrimEnd('.')}"];
        }
    }
}
