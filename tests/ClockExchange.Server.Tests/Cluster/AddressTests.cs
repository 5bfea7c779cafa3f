using System.Net;
using ClockExchange.Cli.Live;
using ClockExchange.Cluster;
using ClockExchange.ClusterRig;
using ClockExchange.Server.Storage.Postgres;
using Npgsql;

namespace ClockExchange.Server.Tests.Cluster;

public sealed class AddressTests
{
    [Theory]
    [InlineData("Host=db;Port=6432;Database=clockx;Username=ada;Password='p@ss;w:rd';SSL Mode=VerifyFull")]
    [InlineData("postgresql://ada:p%40ss%3Bw:rd@db:6432/clockx?sslmode=verify-full&connect_timeout=5")]
    public void Both_forms_name_the_same_PostgreSQL(string text)
    {
        var address = PostgresAddress.Parse(text);
        Assert.Equal(
            ("db", 6432, "clockx", "ada", "p@ss;w:rd", SslMode.VerifyFull),
            (address.Host, address.Port, address.Database, address.Username, address.Password, address.SslMode));
        Assert.Equal(20, address.MaxPoolSize);
    }

    [Theory]
    [InlineData("Host=db;SSL Mode=Require;Root Certificate=ca.pem")]
    [InlineData("postgresql://db?sslmode=require&sslrootcert=ca.pem")]
    public void Required_TLS_checks_the_authority_that_is_named(string text) =>
        Assert.Equal(SslMode.VerifyCA, PostgresAddress.Parse(text).SslMode);

    [Fact]
    public void A_stated_pool_size_stands() => Assert.Equal(100, PostgresAddress.Parse("Host=db;MaxPoolSize=100").MaxPoolSize);

    [Theory]
    [InlineData("cache:6380,password=p@ss,ssl=true,defaultDatabase=2")]
    [InlineData("rediss://:p%40ss@cache:6380/2")]
    public void Both_forms_name_the_same_Redis(string text)
    {
        var address = RedisAddress.Parse(text);
        Assert.Equal(
            (new DnsEndPoint("cache", 6380), null, "p@ss", true, 2),
            (address.EndPoints.Single(), address.User, address.Password, address.Ssl, address.DefaultDatabase));
    }

    [Theory]
    [InlineData("secret@db")]
    [InlineData("host=db password=secret")]
    [InlineData("Host=db;Password=a;secret=b")]
    [InlineData("Host=db;Port=secret")]
    [InlineData("Password=secret")]
    [InlineData("postgresql://ada:secret/@db/clockx")]
    [InlineData("redis://db?password=secret")]
    public void What_cannot_be_read_is_refused_and_not_repeated(string text)
    {
        Assert.DoesNotContain(
            "secret", Assert.Throws<SetupException>(() => PostgresAddress.Parse(text)).ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(
            "secret", Assert.Throws<SetupException>(() => RedisAddress.Parse(text)).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_Redis_on_loopback_lets_a_node_keep_its_default_address()
    {
        string[] hosts = ["localhost", "127.0.0.1:6379", "redis://[::1]", "cache", "192.0.2.1"];
        Assert.Equal(
            [true, true, true, false, false],
            hosts.Select(host => RedisAddress.IsOnThisMachine(RedisAddress.Parse(host).EndPoints[0])));
    }

    [Fact]
    public async Task A_wrong_password_for_Redis_and_a_port_that_is_taken_are_refused()
    {
        Stores.NeedBoth();
        using var redis = new LocalRedis();
        await redis.Start();
        async Task<string> Refusal(IPEndPoint node) => (await Assert.ThrowsAsync<SetupException>(
            () => new ClusterNode(new("http://127.0.0.1:0", "", LiveWork.Rules()), redis.Address + "-wrong", node).Start())).Message;

        Assert.Equal(
            "Redis cannot be reached, or refuses the password.", await Refusal(new(IPAddress.Loopback, Daemon.FreePort())));
        Assert.Contains("cannot listen", await Refusal(IPEndPoint.Parse(redis.Address.Split(',')[0])), StringComparison.Ordinal);
    }
}
