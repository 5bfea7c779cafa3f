using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ClockExchange.Series;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Record;
using ClockExchange.Server.Statements;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Retention;

/// <summary>All that the database holds about one member, and nothing of any other, as a ZIP file.</summary>
internal sealed class MemberData(Database database, MeteredDays days, AuctionStore auctions, StatementStore statements) : IDisposable
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Indented = new(Wire.Strict) { WriteIndented = true };

    /// <summary>It reads every record of the market, and any member may ask.</summary>
    private readonly SemaphoreSlim turn = new(1);

    /// <param name="market">The member's market.</param>
    /// <param name="id">The member.</param>
    /// <param name="period">A year, a month or a day; by default all time.</param>
    /// <param name="cancellation">Ends the work when nobody waits for it.</param>
    public async Task<byte[]> Zip(Guid market, Guid id, string? period, CancellationToken cancellation)
    {
        var range = period is null ? new(DateOnly.MinValue, DateOnly.MaxValue) : DayRange.ParsePeriod(period);
        var roster = await days.Roster(market);
        var member = Require.Found(roster.ById.GetValueOrDefault(id), "member");
        await turn.WaitAsync(cancellation);
        try
        {
            using var bytes = new MemoryStream();
            using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
            {
                await AddMember(zip, roster, member, range);
                await AddReadings(zip, roster, id, range);
                await AddStatements(zip, roster, id, range);
                await AddAuctions(zip, market, id, range, cancellation);
            }

            return bytes.ToArray();
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private static void Add(ZipArchive zip, string name, byte[] content)
    {
        using var file = zip.CreateEntry(name).Open();
        file.Write(content);
    }

    private static void Add(ZipArchive zip, string name, object content, JsonSerializerOptions options) =>
        Add(zip, name, JsonSerializer.SerializeToUtf8Bytes(content, options));

    private static IEnumerable<string> Rows(MeterRegister register, DeliveryDay day) =>
        from slot in Enumerable.Range(0, register.Energy.Length)
        where !double.IsNaN(register.Energy[slot])
        let allocated = register.Allocated?[slot] is { } shared && !double.IsNaN(shared) ? shared : (double?)null
        let kinds = $"{register.Direction},{register.Quality[slot]}".ToLowerInvariant()
        select Invariant($"{day.LocalStartOf(slot):yyyy-MM-ddTHH:mm:sszzz},{register.Meter},{kinds},{register.Energy[slot]},{allocated}");

    private async Task AddMember(ZipArchive zip, Roster roster, MemberInfo member, DayRange range)
    {
        var (first, last) = range;
        var tariffs = await database.Read(db => db.Tariffs
            .Where(row => row.Market == roster.Id && row.Holder == member.Id && row.Day >= first && row.Day <= last)
            .OrderBy(row => row.Day).ToDictionaryAsync(row => row.Day, row => StoredValues.Parse<Tariff>(row.Tariff)));
        var market = roster.Market.Settings;
        Add(zip, "member.json", new { Format, Market = market.Name, market.TimeZone, member, tariffs }, Indented);
    }

    private async Task AddReadings(ZipArchive zip, Roster roster, Guid member, DayRange range)
    {
        var (first, last) = range;
        var rows = await database.Read(db => db.Readings
            .Where(row => row.Market == roster.Id && row.Member == member && row.Day >= first && row.Day <= last)
            .OrderBy(row => row.Day).ToListAsync());
        using var file = new StreamWriter(zip.CreateEntry("readings.csv").Open(), new UTF8Encoding(false)) { NewLine = "\n" };
        file.WriteLine("start,meter,direction,quality,kWh,allocated kWh");
        foreach (var row in rows)
        {
            // The market's slot may have changed since.
            var readings = StoredReadings.Read(row.Content);
            var day = MarketDay.Cut(row.Day, roster.Market.Settings.TimeZone, ClockTime.Day);
            day = day with { Slot = (day.End - day.Start) / readings.Slots };
            foreach (var line in readings.Registers.SelectMany(register => Rows(register, day)))
            {
                file.WriteLine(line);
            }
        }
    }

    private async Task AddStatements(ZipArchive zip, Roster roster, Guid member, DayRange range)
    {
        var issued = await statements.All(roster.Id, member);
        foreach (var statement in issued.Where(each => !range.Within(DayRange.ParseMonth(each.Month)).IsEmpty))
        {
            Add(zip, $"statements/{statement.Month}.json", statement, Indented);
            Add(zip, $"statements/{statement.Month}.pdf", StatementPdf.Write([statement], new(roster.Market.Settings.Language)));
        }
    }

    private async Task AddAuctions(ZipArchive zip, Guid market, Guid member, DayRange range, CancellationToken cancellation)
    {
        var (first, last) = range;
        var held = await database.Read(db => db.Auctions
            .Where(row => row.Market == market && row.Day >= first && row.Day <= last).OrderBy(row => row.Day).ToListAsync());
        foreach (var auction in held)
        {
            if (await PartIn(auction, member, cancellation) is { } part)
            {
                Add(zip, Invariant($"auctions/{auction.Day:O}-{auction.Id}.json"), part, Wire.Strict);
            }
        }
    }

    /// <summary>Null if the member had no part in it. The record is read without an owner, which would keep it in memory.</summary>
    private async Task<object?> PartIn(AuctionRow auction, Guid member, CancellationToken cancellation)
    {
        if (await database.Read(db => Digest.Find(db, auction.Id)) is { } digest)
        {
            var award = digest.Summary.Result?.Members.SingleOrDefault(each => each.Member == member);
            var kept = digest.Bills?.SingleOrDefault(each => each.Member == member);
            return award is null && kept is null ? null : new { IsArchived = true, award, Bill = kept };
        }

        try
        {
            var ledger = await Ledger.Read(auctions.Read(auction.Id, auction.Entries, cancellation), new(auction.Entries, auction.Hash));
            var seat = ledger.Seats.SingleOrDefault(each => each.Id == member);
            var isBilled = ledger.Opened.Sharing is null ? seat is not null && ledger.Settled is not null : ledger.Accounts.ContainsKey(member);
            return seat is null && !isBilled ? null : new
            {
                Terms = seat is null ? null : Views.Terms(ledger, seat),
                Bidding = seat is null ? null : Views.Statement(ledger, seat),
                Bill = isBilled ? Bookkeeper.Bills(ledger, member)[0] : null,
            };
        }
        catch (DamagedRecordException damage)
        {
            return new { Damage = damage.Message };
        }
    }
}
