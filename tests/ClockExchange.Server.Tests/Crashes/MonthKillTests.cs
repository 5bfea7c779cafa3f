using System.Net.Http.Json;
using ClockExchange.Server.Storage;
using Microsoft.Data.Sqlite;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Crashes;

/// <summary>Kills a real server while it holds the database's write lock, and looks at what the next one finds.</summary>
public sealed class MonthKillTests : IDisposable
{
    private const int Members = 100;
    private const int Days = 28;

    /// <summary>The milliseconds from the lock to the kill, for one month each.</summary>
    private static readonly int[] Delays = [20, 150];

    private readonly TempFolder folder = new();
    private ClockxProcess server;
    private HttpClient? http;
    private string? token;

    public MonthKillTests() => server = Serve();

    [Fact]
    public async Task A_kill_during_an_upload_or_while_statements_are_issued_leaves_all_or_nothing()
    {
        await Connect();
        var settings = JsonContent.Create(Village.Firm with { SlotMinutes = 15 }, options: Wire.Strict);
        var market = $"markets/{(await Post<MarketInfo>("markets", settings)).Id}";
        await Post<MemberFileReport>($"{market}/member-files", new ByteArrayContent(MadeUpReport.Members(Members)));
        foreach (var (i, delay) in Delays.Index())
        {
            var file = MadeUpReport.Of(Members, new(2025, 5 + i, 1), Days);
            Task<MeterFileReport> Upload() => Post<MeterFileReport>($"{market}/meter-files", new ByteArrayContent(file));
            var wasStored = await KillDuring(Upload(), delay);
            var again = await Upload();
            Assert.Contains((again.AddedDays, again.UnchangedDays), Outcomes(wasStored, (Members * Days, 0), (0, Members * Days)));

            // The preview works the days out, so that the next write is that of the statements.
            var month = Invariant($"{market}/statements/2025-{5 + i:D2}");
            var preview = await Get<MonthStatements>(month);
            var wasIssued = await KillDuring(Post<MonthStatements>(month, null), delay);
            var found = await Get<MonthStatements>(month);
            var state = (found.IssuedAt is not null, found.Members.Count(each => each.Number is not null));
            Assert.Contains(state, Outcomes(wasIssued, (false, 0), (true, Members)));

            var issued = await Post<MonthStatements>(month, null);
            Assert.Equal(Enumerable.Range((i * Members) + 1, Members), issued.Members.Select(each => (int)each.Number!.Value));
            Assert.Equal(preview.Members.Select(each => each.Due), issued.Members.Select(each => each.Due));
            TestContext.Current.TestOutputHelper?.WriteLine($"Found {again.UnchangedDays} days and {state.Item2} statements");
        }
    }

    public void Dispose()
    {
        server.Dispose();
        http?.Dispose();
        folder.Dispose();
    }

    private static T[] Outcomes<T>(bool wasAcknowledged, T nothing, T all) => wasAcknowledged ? [all] : [nothing, all];

    private ClockxProcess Serve() => ClockxProcess.Start(folder.Root, "serve", "--data", ".", "--urls", "http://127.0.0.1:0");

    private async Task Connect()
    {
        http?.Dispose();
        http = Exchange.Connect(new(await server.Await(@"Listening on (\S+)\s")));
        token ??= await server.Await(@"(clockx_\S+)");
        http.DefaultRequestHeaders.Authorization = new("Bearer", token);
    }

    /// <summary>Returns whether the request was acknowledged before the kill.</summary>
    private async Task<bool> KillDuring(Task request, int milliseconds)
    {
        await using (var probe = new SqliteConnection(SqliteDatabase.Address(folder[SqliteDatabase.FileName]) + ";Pooling=False"))
        {
            await probe.OpenAsync(Cancellation);
            while (!request.IsCompleted && SQLitePCL.raw.sqlite3_exec(probe.Handle, "BEGIN IMMEDIATE; ROLLBACK") == 0)
            {
                await Task.Delay(2, Cancellation);
            }
        }

        await Task.WhenAny(request, Task.Delay(milliseconds, Cancellation));
        server.Dispose();
        await request.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        server = Serve();
        await Connect();
        return request.IsCompletedSuccessfully;
    }

    private async Task<T> Get<T>(string route) => (await http!.GetFromJsonAsync<T>($"api/v1/{route}", Wire.Strict, Cancellation))!;

    private async Task<T> Post<T>(string route, HttpContent? body)
    {
        using var response = await http!.PostAsync($"api/v1/{route}", body, Cancellation);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>(Wire.Strict, Cancellation))!;
    }
}
