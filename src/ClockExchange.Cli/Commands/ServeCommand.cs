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
    private readonly Option<bool> demo = new("--demo")
    {
        Description = "Add a street of simulated homes, and start an auction. Without --data, nothing is kept.",
    };

    private readonly Option<bool> newToken = new("--new-token") { Description = "Print a new operator's token, and end." };

    public ServeCommand(Shell shell)
        : base("serve", "Run the live exchange.", "serve --demo", "serve --data /var/lib/clockx --urls http://127.0.0.1:8080")
    {
        this.shell = shell;
        AddAll(urls, data, demo, newToken);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(async () =>
    {
        var scratch = line.GetValue(demo) && line.GetValue(data) is null ? Directory.CreateTempSubdirectory("clockx-demo") : null;
        var folder = scratch?.FullName ?? line.GetValue(data) ?? LiveWork.DefaultData;
        try
        {
            if (line.GetValue(newToken))
            {
                Say(await DataFolder.NewOperatorToken(folder));
            }
            else
            {
                await Serve(line, folder);
            }
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    });

    /// <summary>The web server would take any other host name, a misspelt one too, to mean every network.</summary>
    private static bool IsAddress(string url) =>
        Uri.TryCreate(url.Replace("://*:", "://0.0.0.0:").Replace("://+:", "://0.0.0.0:"), UriKind.Absolute, out var address)
        && address is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "", Fragment: "" }
        && (address.HostNameType is UriHostNameType.IPv4 or UriHostNameType.IPv6
            || (address.Host == "localhost" && url.Contains("://localhost", StringComparison.Ordinal)));

    private async Task Serve(ParseResult line, string folder)
    {
        await using var server = await ExchangeServer.Start(
            new(line.GetValue(urls) ?? LiveWork.DefaultUrl, folder, LiveWork.Rules()) { PlainLog = shell.ShowsProgress });
        if (server.FirstToken is { } token)
        {
            Say($"The operator's token, shown only this once: {token}");
        }

        Say($"Listening on {string.Join(" and ", server.Addresses)}");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shell.Cancellation, server.Stopping);
        if (line.GetValue(demo))
        {
            await Demo.Run(server, shell, stop.Token);
        }

        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Say(string text) => shell.Print(output => output.WriteLine(text));
}
