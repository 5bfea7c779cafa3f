using System.Net;
using System.Text;
using System.Text.Json;
using ClockExchange.Server.Audit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace ClockExchange.Server.Tests.Hosting;

public sealed class OperationTests
{
    [Fact]
    public async Task A_server_is_healthy_logs_JSON_exports_metrics_and_ends_waits_when_told_to_stop()
    {
        using var folder = new TempFolder();
        var metrics = new TaskCompletionSource();
        await using var collector = await Collector("clockx.answers", metrics);
        using var server = new ClockxProcess(
            ClockxProcess.Program,
            folder.Root,
            ["serve", "--urls", "http://127.0.0.1:0"],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Urls.Single()), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("no_proxy", "127.0.0.1"));
        using var http = Exchange.Connect(new(await server.Await(@"Listening on (\S+)\s")));
        ExchangeClient Connect(string token) => new(http, token, Exchange.Cancellation);
        var village = await (await Village.Found(Connect(await server.Await(@"(clockx_\S+)")), Connect)).Open();
        var waiting = village.Query(1, after: 1);
        await village.Answer(0, 1);
        Assert.Equal("""{"status":"healthy"}""", await http.GetStringAsync("health", Exchange.Cancellation));

        await server.Signal("TERM");

        await Exchange.Refused(Refusal.Unavailable, "shutting down", waiting);
        await server.Succeed();
        Assert.True(metrics.Task.IsCompleted, "No metrics came.");
        Assert.DoesNotContain("clockx_", server.Error, StringComparison.Ordinal);
        var log = server.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(
            line => JsonElement.Parse(line));
        Assert.Equal("2026-06-21", log.First().GetProperty("State").Text("Day"));
        Assert.Equal([$"{village.Auction}"], log.Select(line => line.GetProperty("State").Text("Auction")).Distinct());
    }

    [Fact]
    public async Task A_backup_taken_during_an_auction_can_be_served_and_finishes_it()
    {
        await using var exchange = await Exchange.Start();
        var (data, copy) = (exchange.Folder["data"], exchange.Folder["copy"]);
        var village = await (await Village.Found(exchange)).Open();
        var receipt = await village.Answer(0, 1);
        Run.Done("backup", "--data", data, "--out", copy);
        var result = await village.Finish();

        await exchange.Restart(() =>
        {
            Directory.Delete(data, recursive: true);
            Directory.Move(copy, data);
        });

        Assert.Equal([true, false, false], (await village.Progress()).Members.Select(member => member.Answered));
        Assert.Equivalent(result, await village.Finish(), strict: true);
        Assert.True((await Auditor.Audit(await village.Export(), receipt.Hash)).Passed);
        Run.Of("backup", "--data", data, "--out", data).AssertRefused("never replaces");
        Run.Of("backup", "--data", copy, "--out", data).AssertRefused("no data folder");
    }

    [Fact]
    public async Task A_lost_token_is_replaced_from_the_command_line_and_a_bad_start_is_explained()
    {
        await using var exchange = await Exchange.Start();
        var token = Run.Done("serve", "--data", exchange.Folder["data"], "--new-token").Output.Trim();
        Assert.Null((await exchange.As(token).Get<Identity>("me")).Market);

        Run.Of("serve", "--data", exchange.Folder["data"], "--urls", "http://127.0.0.1:0").AssertRefused("another server");
        Run.Of("serve", "--data", exchange.Folder["other"], "--urls", exchange.Url).AssertRefused("cannot listen here");
        Run.Of("serve", "--urls", "localhost").AssertRefused("--urls must be");
        Run.Of("serve", "--demo", "--new-token").AssertRefused("its own tokens");
        exchange.Folder.Write("exchange.db", "These are notes, and no database.");
        Run.Of("serve", "--data", exchange.Folder.Root, "--urls", "http://127.0.0.1:0").AssertRefused(
            "exchange.db", "cannot be opened");
    }

    [Fact]
    public async Task A_certificate_that_cannot_be_read_is_explained()
    {
        using var folder = new TempFolder();
        var file = folder.Write("key.pem", "No certificate.");
        using var server = new ClockxProcess(
            ClockxProcess.Program,
            folder.Root,
            ["serve", "--urls", "https://127.0.0.1:0"],
            ("Kestrel__Certificates__Default__Path", file), ("Kestrel__Certificates__Default__KeyPath", file));
        Assert.Contains("valid certificate", await server.Await("(error: .*)\n"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_database_and_its_backup_are_for_their_owner_alone_in_any_folder()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no file modes.");
            return;
        }

        using TempFolder data = new(), copy = new();
        Run.Done("serve", "--data", data.Root, "--new-token");
        Run.Done("backup", "--data", data.Root, "--out", copy.Root);

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(data["exchange.db"]));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(copy["exchange.db"]));
    }

    private static async Task<WebApplication> Collector(string awaited, TaskCompletionSource seen)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var collector = builder.Build();
        collector.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            _ = (await body.ReadToEndAsync()).Contains(awaited, StringComparison.Ordinal) && seen.TrySetResult();
        });
        await collector.StartAsync();
        return collector;
    }
}
