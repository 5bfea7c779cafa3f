using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ClockExchange.Cluster;
using ClockExchange.ClusterRig;
using ClockExchange.Server.Storage.Postgres;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Cluster;

public sealed class NodeTests(Stores stores)
{
    [Fact]
    public async Task Either_node_serves_every_call_and_every_refusal()
    {
        Stores.NeedBoth();
        using var redis = new LocalRedis();
        await redis.Start();
        using var cluster = new LocalCluster(2, await stores.NewDatabase(), redis.Address);
        await cluster.Start();
        using HttpClient first = Connect(Address(cluster, 0)), second = Connect(Address(cluster, 1));
        ExchangeClient[] Both(string token) => [new(first, token, Cancellation), new(second, token, Cancellation)];
        var (operators, turn) = (Both(cluster.Token), 0);
        var village = await (await Village.Found(operators[0], token => Both(token)[turn++ % 2], size: 2)).Open();
        var members = Both(village.Members[0].Token);

        var version = (await village.Progress()).Version;
        var watching = Task.WhenAll(
            operators.Select(one => one.Get<AuctionProgress>($"{village.Route}?after={version}&wait=60")));
        await Task.WhenAll(
            operators.Select(one => Refused(Refusal.NotSettled, "not been", one.Get<AuctionResult>($"{village.Route}/result"))));
        await Task.WhenAll(members.Select(one =>
            Refused(Refusal.OutOfLimits, "package[0] is 9", one.Put<Receipt>(
                $"{village.Route}/rounds/1/answer", new Answer([9, 0, 0, 0])))));
        await village.Answer(0, 1);
        Assert.All(await watching, progress => Assert.Equal(1, progress.Rounds[0].Answers));

        await village.Finish();
        foreach (var (i, one) in operators.Index())
        {
            await one.Send(
                HttpMethod.Post, $"{village.Route}/readings", new MeterReadings([new(village.Members[i].Id, [1, null, 0.5, 2])]));
            Assert.Equal(1, (await one.Post<MemberBill[]>($"{village.Route}/bills"))[i].MissingReadings);
            await Refused(Refusal.Late, "settled", one.Send(HttpMethod.Post, $"{village.Route}/cancel"));
        }

        await AssertAlike(operators, village.Route, "", "/result", "/bills", "/record");
        await AssertAlike(members, village.Route, "/terms", "/query", "/statement", "/bill");
        Assert.Contains(
            "<html", await second.GetStringAsync(new Uri("/", UriKind.Relative), Cancellation), StringComparison.Ordinal);
        Assert.All(
            [0, 1], node => Assert.Equal([cluster.PortsOf(node).Web, cluster.PortsOf(node).Peers], LoopbackPorts(cluster[node])));
    }

    [Fact]
    public async Task A_node_speaks_only_to_a_peer_whose_certificate_is_listed_in_its_database()
    {
        Stores.NeedBoth();
        using var redis = new LocalRedis();
        await redis.Start();
        var address = await stores.NewDatabase();
        using var cluster = new LocalCluster(1, address, redis.Address);
        await cluster.Start();
        using var database = new PostgresDatabase(address, shared: true);
        using var certificate = NodeIdentity.MakeCertificate();

        // Orleans greets a peer that it has let in.
        async Task<bool> IsGreeted(X509Certificate2? shown)
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, cluster.PortsOf(0).Peers, Cancellation);
            await using var tls = new SslStream(client.GetStream());
            var handshake = new SslClientAuthenticationOptions
            {
                ClientCertificates = shown is null ? [] : [shown],
                RemoteCertificateValidationCallback =
                    (_, node, _, _) => database.HasNode(node!.GetCertHashString(HashAlgorithmName.SHA256)),
            };
            try
            {
                await tls.AuthenticateAsClientAsync(handshake, Cancellation);
                return await tls.ReadAsync(new byte[1], Cancellation) > 0;
            }
            catch (Exception error) when (error is IOException or AuthenticationException)
            {
                return false;
            }
        }

        Assert.False(await IsGreeted(null));
        Assert.False(await IsGreeted(certificate));
        await database.EnrolNode(certificate.GetCertHashString(HashAlgorithmName.SHA256));
        Assert.True(await IsGreeted(certificate));
    }

    /// <summary>A quarter of the auctions run on the node that stays and are listed on the one that goes.</summary>
    [Fact]
    public async Task A_request_that_waits_does_not_hold_up_an_auction_that_must_move()
    {
        Stores.NeedBoth();
        using var redis = new LocalRedis();
        await redis.Start();
        using var cluster = new LocalCluster(2, await stores.NewDatabase(), redis.Address);
        await cluster.Start();
        using var http = Connect(Address(cluster, 0));
        ExchangeClient As(string token) => new(http, token, Cancellation);
        var villages = await Task.WhenAll(
            Enumerable.Range(0, 24).Select(async _ => await (await Village.Found(As(cluster.Token), As, size: 1)).Start()));
        var waits = Array.ConvertAll(villages, village => village[0].Get<Query>($"{village.Route}/query?wait=60"));
        await Task.WhenAll(villages.Select(village => village.Progress()));

        await cluster[1].End("TERM");
        await Task.WhenAll(villages.Select(village => Bidder.Repeat(() => village.Register(0))));

        // One that had blocked the registration would have run out with no news.
        foreach (var wait in waits)
        {
            try
            {
                Assert.Equal(Phase.Bidding, (await wait).Status);
            }
            catch (RefusalException refusal)
            {
                Assert.Equal(Refusal.Unavailable, refusal.Code);
            }
        }
    }

    [Fact]
    public async Task A_single_server_opens_one_port_and_loads_nothing_of_the_cluster()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux lists a process's sockets as files.");
        using var single = new LocalCluster(1, postgres: null, redis: null);
        await single.Start();
        Assert.Equal([single.PortsOf(0).Web], LoopbackPorts(single[0]));
        var loaded = await File.ReadAllTextAsync($"/proc/{single[0].Process.Id}/maps", Cancellation);
        Assert.Contains("ClockExchange.Server.dll", loaded, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"(Orleans|Redis|ClockExchange\.Cluster)[\w.]*\.dll", loaded);
    }

    [Theory]
    [InlineData("serve", null, "127.0.0.1:1", "CLOCKX_POSTGRES")]
    [InlineData("serve --node 127.0.0.1:11111", "Host=127.0.0.1", null, "CLOCKX_REDIS")]
    [InlineData("serve --node 0.0.0.0:11111", null, null, "--node must be")]
    [InlineData("serve --data folder", "Host=127.0.0.1", null, "two databases")]
    [InlineData("backup --out copy", "Host=127.0.0.1", null, "pg_dump")]
    [InlineData("move", null, null, "Set CLOCKX_POSTGRES")]
    [InlineData("serve", "Host=127.0.0.1;Password=a;secret", null, "cannot be read")]
    public async Task A_mistaken_setup_is_refused(string command, string? postgres, string? redis, string cause)
    {
        using var folder = new TempFolder();
        using var clockx = new ClockxProcess(
            ClockxProcess.Program,
            folder.Root,
            command.Split(' '),
            ("CLOCKX_POSTGRES", postgres ?? ""),
            ("CLOCKX_REDIS", redis ?? ""));
        Assert.Equal(2, await clockx.Exit());
        Assert.Contains(cause, clockx.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", clockx.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static Uri Address(LocalCluster cluster, int node) => new($"http://127.0.0.1:{cluster.PortsOf(node).Web}");

    private static async Task AssertAlike(ExchangeClient[] clients, string auction, params string[] routes)
    {
        foreach (var route in routes)
        {
            Assert.Equal(
                await clients[0].Send(HttpMethod.Get, auction + route), await clients[1].Send(HttpMethod.Get, auction + route));
        }
    }

    /// <summary>The ports on which a process listens, all of which must be on loopback.</summary>
    private static int[] LoopbackPorts(Daemon daemon)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux lists a process's sockets as files.");
        var open = new DirectoryInfo($"/proc/{daemon.Process.Id}/fd").GetFileSystemInfos()
            .Select(file => file.LinkTarget).ToHashSet();
        int[] ports =
        [
            .. Directory.GetFiles("/proc/net", "tcp*").SelectMany(File.ReadLines)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(row => row[3] == "0A" && open.Contains($"socket:[{row[9]}]"))
                .Select(row => Convert.ToInt32(row[1].Split(':')[1], 16)).Order(),
        ];
        Assert.All(
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(point => ports.Contains(point.Port)),
            point => Assert.Equal(IPAddress.Loopback, point.Address));
        return ports;
    }
}
