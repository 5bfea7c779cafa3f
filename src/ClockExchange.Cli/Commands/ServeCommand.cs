using System.CommandLine;
using ClockExchange.Cli.Live;
using ClockExchange.Server.Hosting;

namespace ClockExchange.Cli.Commands;

internal sealed class ServeCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Option<string?> urls = Flags.Parsed<string?>(
        "--urls", "URL", $"Where to listen; several are separated by semicolons. [default: {LiveWork.DefaultUrl}]", text =>
            (text, text.Split(';').All(IsAddress) ? null : "an IP address or localhost with a port, such as http://0.0.0.0:5080"));

    private readonly Option<string?> data = LiveWork.Data();
    private readonly Option<bool> newToken = new("--new-token") { Description = "Print a new operator's token, and end." };

    public ServeCommand(Shell shell)
        : base("serve", "Run the live exchange.", "serve", "serve --data /var/lib/clockx --urls http://127.0.0.1:8080")
    {
        this.shell = shell;
        AddAll(urls, data, newToken);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(async () =>
    {
        var folder = line.GetValue(data) ?? LiveWork.DefaultData;
        if (line.GetValue(newToken))
        {
            Say(await DataFolder.NewOperatorToken(folder));
            return;
        }

        await using var server = await ExchangeServer.Start(
            new(line.GetValue(urls) ?? LiveWork.DefaultUrl, folder, LiveWork.Rules()) { PlainLog = shell.ShowsProgress });
        if (server.FirstToken is { } token)
        {
            Say($"The operator's token, shown only this once: {token}");
        }

        Say($"Listening on {string.Join(" and ", server.Addresses)}");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shell.Cancellation, server.Stopping);
        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    });

    /// <summary>The web server would take any other host name, a misspelt one too, to mean every network.</summary>
    private static bool IsAddress(string url) =>
        Uri.TryCreate(url.Replace("://*:", "://0.0.0.0:").Replace("://+:", "://0.0.0.0:"), UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        && (address.HostNameType is UriHostNameType.IPv4 or UriHostNameType.IPv6 || url.Contains("://localhost", StringComparison.Ordinal) && address.Host == "localhost");

    private void Say(string text) => shell.Print(output => output.WriteLine(text));
}
