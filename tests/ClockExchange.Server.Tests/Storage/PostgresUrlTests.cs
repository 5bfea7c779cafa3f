using System.Net;
using System.Net.Sockets;
using ClockExchange.ClusterRig;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Tests.Storage;

public sealed class PostgresUrlTests
{
    private const string Session = """
        SELECT concat_ws(' ', current_user, current_database(), inet_server_addr(), ssl, client_dn)
        FROM pg_stat_ssl WHERE pid = pg_backend_pid()
        """;

    [Fact]
    public async Task Each_URL_gives_the_session_that_psql_gets_or_fails_as_it_does()
    {
        Stores.NeedPostgres();
        using var folder = new TempFolder();
        using Authority authority = new("Right"), other = new("Wrong");
        await using var postgres = await LocalPostgres.Create();
        await postgres.NewDatabase();
        var (server, client) = (authority.Issue("db"), authority.Issue("clockx"));
        await postgres.Secure(server.Certificate, server.Key, authority.Pem);
        var (right, wrong) = (folder.Write("right.pem", authority.Pem), folder.Write("wrong.pem", other.Pem));
        var (certificate, key) = (folder.Write("client.pem", client.Certificate), folder.Write("client.key", client.Key));
        await Daemon.Run(new("chmod", ["600", key]));
        var (port, login) = (postgres.Port, $"clockx:{LocalPostgres.Password}");
        var plain = $"postgresql://{login}@127.0.0.1:{port}/exchange1";
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var down = ((IPEndPoint)closed.LocalEndPoint!).Port;
        (string Url, bool Connects)[] cases =
        [
            ($"{plain}?sslmode=disable&keepalives=1&keepalives_idle=30&client_encoding=UTF8", true),
            ($"{plain}?sslmode=require", true),
            ($"{plain}?sslmode=require&sslrootcert={right}", true),
            ($"{plain}?sslmode=require&sslrootcert={wrong}", false),
            ($"{plain}?sslmode=require&sslrootcert={right}.missing&sslmode=verify-ca", false),
            ($"{plain}?sslmode=verify-full&sslrootcert={right}&sslcert={certificate}&sslkey={key}&channel_binding=require", true),
            ($"postgres://127.0.0.1?port={port}&dbname=exchange1&user=clockx&password={LocalPostgres.Password}", true),
            ($"postgresql://{login}@/exchange1?hostaddr=127.0.0.1&port={port}&ssl=true", true),
            ($"postgresql://{login}@/exchange1?host={postgres.Folder}&port={port}", true),
            ($"postgresql://{login}@{Uri.EscapeDataString(postgres.Folder)}:{port}/exchange1", true),
            ($"postgresql://{login}@127.0.0.1:{down},127.0.0.1:{port}/exchange1?target_session_attrs=read-write", true),
            ($"postgresql://{login}@/exchange1?host={folder.Root},{postgres.Folder}&port={port}", true),
        ];

        foreach (var (url, connects) in cases)
        {
            using var psql = new ClockxProcess(Path.Combine(LocalPostgres.Programs!, "psql"), folder.Root, ["-XAtwc", Session, url]);
            Assert.True(connects == (await psql.Exit() == 0), $"{url}: {psql.Error}");
            using var database = new PostgresDatabase(url);
            if (connects)
            {
                var session = await database.Read(db => db.Database.SqlQueryRaw<string>(Session).ToListAsync());
                Assert.Equal((url, psql.Output.Trim()), (url, session[0]));
                await database.Hold();
            }
            else
            {
                await Assert.ThrowsAsync<SetupException>(database.HasTables);
            }
        }
    }

    [Theory]
    [InlineData("postgresql://ada:secret/x@db/clockx", "%2F")]
    [InlineData("postgresql://ada:se@secret@db/clockx", "%40")]
    [InlineData("postgresql://a,b,c/clockx?port=1,2", "one for each host")]
    [InlineData("postgresql://db/clockx?password=a&secret=b", "number 2 is unknown")]
    [InlineData("postgresql://db/clockx?password=a&secret", "number 2 has no '='")]
    [InlineData("postgresql://db/clockx?sslmode=secret", "'sslmode' has a wrong value")]
    [InlineData("postgresql://db/clockx?sslcrl=secret", "'sslcrl' is not supported")]
    [InlineData("host=db password=secret", "separated by spaces")]
    public void A_refusal_names_the_cause_and_no_value(string text, string cause)
    {
        var refusal = Assert.Throws<SetupException>(() => PostgresAddress.Parse(text));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", refusal.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("postgresql://[::1]:6432/clockx?maximum_pool_size=7", "::1")]
    [InlineData("postgresql://[::1]:6432,db/clockx?Maximum%20Pool%20Size=7", "[::1]:6432,db:5432")]
    public void A_URL_takes_IPv6_and_the_keys_of_Npgsql(string text, string host) =>
        Assert.Equal((host, 7), (PostgresAddress.Parse(text).Host, PostgresAddress.Parse(text).MaxPoolSize));
}
