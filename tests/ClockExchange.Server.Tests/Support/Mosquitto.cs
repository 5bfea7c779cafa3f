using System.Collections.Concurrent;
using ClockExchange.ClusterRig;
using MQTTnet;
using MQTTnet.Protocol;

namespace ClockExchange.Server.Tests.Support;

/// <summary>A broker on loopback that keeps nothing across a restart, and a client that hears all of its topics.</summary>
internal sealed class Mosquitto : IDisposable
{
    public const string User = "home";
    public const string Password = "lantern and fig";

    private readonly TempFolder folder = new();
    private readonly int port = Daemon.FreePort();
    private readonly bool wantsPassword;
    private Daemon? server;
    private IMqttClient? client;

    private Mosquitto(bool wantsPassword) => this.wantsPassword = wantsPassword;

    public string Url => Invariant($"mqtt://{(wantsPassword ? User + "@" : "")}127.0.0.1:{port}");

    /// <summary>The last payload of each topic.</summary>
    public ConcurrentDictionary<string, string> Topics { get; } = new();

    /// <summary>The calling test is skipped where mosquitto is not installed.</summary>
    public static async Task<Mosquitto> Start(bool wantsPassword = false)
    {
        Assert.SkipWhen(Program is null, "mosquitto is not installed.");
        var broker = new Mosquitto(wantsPassword);
        await broker.Restart();
        return broker;
    }

    private static string? Program { get; } = Daemon.Find("mosquitto", "/usr/sbin");

    /// <summary>Also subscribes anew, so that <see cref="Topics"/> starts from what is retained.</summary>
    public async Task Restart()
    {
        Stop();
        var access = "allow_anonymous true";
        if (wantsPassword)
        {
            await Daemon.Run(new("mosquitto_passwd", ["-c", "-b", folder["passwords"], User, Password]));
            access = $"password_file {folder["passwords"]}";
        }

        var settings = folder.Write("mosquitto.conf", Invariant($"user {Environment.UserName}\nlistener {port} 127.0.0.1\n{access}\n"));
        server = new(new(Program!, ["-c", settings]));
        await server.Await(" running");
        await Listen();
    }

    public async Task Listen()
    {
        client?.Dispose();
        Topics.Clear();
        client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
            Task.FromResult(Topics[received.ApplicationMessage.Topic] = received.ApplicationMessage.ConvertPayloadToString());
        var options = new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).WithCredentials(User, Password);
        await client.ConnectAsync(options.Build(), Exchange.Cancellation);
        await client.SubscribeAsync("#", cancellationToken: Exchange.Cancellation);
    }

    public Task Retain(string topic, string payload) =>
        client!.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain: true, Exchange.Cancellation);

    public Task Await(string topic, string payload) =>
        Daemon.Until($"{topic} says {payload}", () => Task.FromResult(Topics.GetValueOrDefault(topic) == payload));

    public void Stop()
    {
        client?.Dispose();
        client = null;
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Stop();
        folder.Dispose();
    }
}
