using System.CommandLine;
using System.Globalization;
using System.Net;
using ClockExchange.Cli.Live;
using ClockExchange.Cluster;
using ClockExchange.Series;
using ClockExchange.Server.Feeds;
using ClockExchange.Server.Hosting;

namespace ClockExchange.Cli.Commands;

internal sealed class ServeCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Option<string?> urls = Flags.Parsed<string?>(
        "--urls", "URL", $"Where to listen; several are separated by semicolons. [default: {LiveWork.DefaultUrl}]", text =>
            (text, text.Split(';').All(IsAddress)
                ? null
                : "an IP address or localhost with a port, such as http://0.0.0.0:5080"));

    private readonly Option<string?> data = LiveWork.Data();
    private readonly Option<bool> demo = new("--demo")
    {
        Description = "Add a street of simulated homes, and start an auction. Without --data, nothing is kept.",
    };

    private readonly Option<bool> newToken = new("--new-token") { Description = "Print one more operator's token, and end." };

    private readonly Option<IPEndPoint?> node = Flags.Parsed<IPEndPoint?>(
        "--node",
        "IP:PORT",
        $"Where the other nodes of a cluster reach this one. [default: {ClusterNode.DefaultAddress}]",
        text => IPEndPoint.TryParse(text, out var point) && point.Port > 0
            && point.Address.GetAddressBytes().Any(part => part != 0)
            ? (point, null)
            : (null, "one IP address of this machine with a port, such as 10.0.0.5:11111"));

    private readonly Option<string[]> feeds = new("--feed")
    {
        HelpName = "NAME[=URL]",
        Description = $"Let markets fetch from a service: {string.Join(", ", FeedAccess.Names)}. It may be repeated.",
    };

    private readonly Option<int?> archiveAfter = Flags.Parsed<int?>(
        "--archive-after",
        "DAYS",
        "Move each auction's record into a file this long after its delivery. Bills and statements stay.",
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var days) && days is >= 1 and <= 36_500
            ? (days, null)
            : (null, "a whole number of days from 1 to 36500"));

    private readonly Option<string?> archive =
        Flags.Path("--archive", "DIR", "Where archived records go. [default: archive, within the data folder]");

    public ServeCommand(Shell shell)
        : base(
            "serve",
            $"Run the live exchange: on SQLite, on the PostgreSQL in {Connections.PostgresVariable}, "
            + $"or with {Connections.RedisVariable} too as a node of a cluster.",
            "serve --demo",
            "serve --data /var/lib/clockx --urls http://127.0.0.1:8080",
            "serve --node 10.0.0.5:11111 --urls http://10.0.0.5:5080")
    {
        this.shell = shell;
        AddAll(urls, data, demo, newToken, node, feeds, archiveAfter, archive);
    }

    protected override void Run(ParseResult line) => LiveWork.Run(async () =>
    {
        if (line.GetValue(newToken) && line.GetValue(demo))
        {
            throw new InputException("--demo prints its own tokens. Leave out --new-token.");
        }

        var (postgres, redis) = Stores(line);
        if (postgres is not null && line.GetValue(archiveAfter) is not null && line.GetValue(archive) is null)
        {
            throw new InputException("On PostgreSQL there is no data folder to archive in. Name a folder with --archive.");
        }

        var scratch = line.GetValue(demo) && line.GetValue(data) is null ? Directory.CreateTempSubdirectory("clockx-demo") : null;
        var folder = scratch?.FullName ?? line.GetValue(data) ?? LiveWork.DefaultData;
        var options = new ServerOptions(line.GetValue(urls) ?? LiveWork.DefaultUrl, folder, LiveWork.Rules())
        {
            PlainLog = shell.ShowsProgress,
            Postgres = postgres,
            ArchiveAfterDays = line.GetValue(archiveAfter),
            ArchiveFolder = line.GetValue(archive),
            Feeds = [.. (line.GetValue(feeds) ?? []).Select(text => FeedAccess.Parse(text, Connections.Read))],
        };
        try
        {
            if (line.GetValue(newToken))
            {
                Say(await DataFolder.NewOperatorToken(folder, postgres));
            }
            else if (redis is not null)
            {
                await ServeAsNode(options, redis, line.GetValue(node));
            }
            else
            {
                await using var server = await ExchangeServer.Start(options);
                await Serve(server, line.GetValue(demo));
                if (server.Loss is { } cause)
                {
                    throw new IOException(cause);
                }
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

    /// <summary>The demo never takes them, so that it cannot add its street to a real exchange.</summary>
    private (string? Postgres, string? Redis) Stores(ParseResult line)
    {
        var (postgres, redis) = line.GetValue(demo) ? default : (Connections.Postgres, Connections.Redis);
        return (postgres, redis, line.GetValue(data), line.GetValue(node)) switch
        {
            (null, not null, _, _) or (_, null, _, not null) => throw new InputException(
                $"A node needs both {Connections.PostgresVariable} and {Connections.RedisVariable}, and runs no demo."),
            (not null, _, not null, _) => throw new InputException(
                $"--data and {Connections.PostgresVariable} name two databases. Leave one out."),
            _ => (postgres, redis),
        };
    }

    // A method of its own, so that only a node loads the cluster's assemblies.
    private Task ServeAsNode(ServerOptions options, string redis, IPEndPoint? address) =>
        new ClusterNode(options, redis, address).Run(server => Serve(server, withDemo: false), shell.Note, shell.Cancellation);

    private async Task Serve(ExchangeServer server, bool withDemo)
    {
        if (server.FirstToken is { } token)
        {
            Say($"The operator's token, shown only this once: {token}");
        }

        Say($"Listening on {string.Join(" and ", server.Addresses)}");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shell.Cancellation, server.Stopping);
        if (withDemo)
        {
            await Demo.Run(server, shell, stop.Token);
        }

        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void Say(string text) => shell.Print(output => output.WriteLine(text));
}
