using System.Security.Cryptography.X509Certificates;
using ClockExchange.ClusterRig;

namespace ClockExchange.Server.Tests.Hosting;

/// <summary>What the environment sets for a server in a process of its own.</summary>
public sealed class SettingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_renewed_certificate_is_served_once_its_key_has_come_too()
    {
        using var authority = new Authority("Test");
        var (first, second) = (authority.Issue("first"), authority.Issue("second"));
        using var server = Serve(
            "https",
            ("Kestrel__Certificates__Default__Path", folder.Write("chain.pem", first.Certificate)),
            ("Kestrel__Certificates__Default__KeyPath", folder.Write("key.pem", first.Key)));
        var address = new Uri(await server.Await(@"Listening on (\S+)\s"));
        Assert.Equal("CN=first", await Subject(address, authority));

        folder.Write("chain.pem", second.Certificate);
        await Daemon.Until("the server has seen half a renewal", async () =>
        {
            Assert.Equal("CN=first", await Subject(address, authority));
            return server.Error.Contains("the last one stays in use", StringComparison.Ordinal);
        });

        folder.Write("key.pem", second.Key);
        await Daemon.Until("the certificate is renewed", async () => await Subject(address, authority) == "CN=second");
    }

    [Theory]
    [InlineData("METRICS_ENDPOINT", "otlp", "/collect")]
    [InlineData("ENDPOINT", "", "/collect/v1/metrics")]
    [InlineData("METRICS_ENDPOINT", "none", null)]
    public async Task Metrics_go_where_and_how_the_variables_for_metrics_say(string variable, string exporter, string? path)
    {
        await using var collector = await MockService.Start(_ => new(""));
        using var server = Serve(
            "http",
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url + "/general"),
            ("OTEL_EXPORTER_OTLP_" + variable, collector.Url + "/collect"),
            ("OTEL_EXPORTER_OTLP_HEADERS", "x-team=all"),
            ("OTEL_EXPORTER_OTLP_METRICS_HEADERS", "x-team=metrics"),
            ("OTEL_EXPORTER_OTLP_METRICS_PROTOCOL", "http/protobuf"),
            ("OTEL_METRICS_EXPORTER", exporter),
            ("no_proxy", "127.0.0.1"));
        await server.Await("(Listening)");

        await server.Signal("TERM");

        await server.Succeed();
        Assert.Equal(
            path is null ? [] : [(path, "metrics")],
            collector.Requests.Select(request => (request.Path, request.Headers["x-team"])).Distinct());
    }

    [Fact]
    public async Task An_address_for_metrics_that_is_no_URL_is_refused()
    {
        using var server = Serve("http", ("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", "127.0.0.1:1"));
        Assert.Equal(2, await server.Exit());
        Assert.Contains("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT must be a URL", server.Error, StringComparison.Ordinal);
    }

    private static async Task<string> Subject(Uri address, Authority authority)
    {
        using var root = X509Certificate2.CreateFromPem(authority.Pem);
        using var handler = new SocketsHttpHandler { UseProxy = false };
        var subject = "";
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => (subject = shown!.Subject) is not null
            && shown.Issuer == root.Subject;
        using var http = new HttpClient(handler);
        await http.GetStringAsync(new Uri(address, "health"), Exchange.Cancellation);
        return subject;
    }

    private ClockxProcess Serve(string scheme, params (string, string)[] variables) =>
        new(ClockxProcess.Program, folder.Root, ["serve", "--urls", $"{scheme}://127.0.0.1:0"], variables);
}
