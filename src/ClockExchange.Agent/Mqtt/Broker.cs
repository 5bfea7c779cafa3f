using System.Text;
using ClockExchange.Series;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace ClockExchange.Agent.Mqtt;

/// <summary>The connection to the home's broker. It keeps retained topics up to date, and connects again when it must.</summary>
internal sealed class Broker : IDisposable
{
    private const int PlainPort = 1883;
    private const int TlsPort = 8883;
    private const int LongestCharge = 16 << 10;
    private const MqttQualityOfServiceLevel Acknowledged = MqttQualityOfServiceLevel.AtLeastOnce;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly Dictionary<string, string> published = [];
    private readonly MqttSettings settings;
    private readonly MqttClientOptions options;
    private readonly ChargeTopics charges;
    private readonly string statusTopic;

    /// <param name="settings">The broker.</param>
    /// <param name="statusTopic">Says online, or offline once the agent has ended or died.</param>
    /// <param name="charges">The topics to listen to.</param>
    /// <param name="lost">Called when the connection ends.</param>
    public Broker(MqttSettings settings, string statusTopic, ChargeTopics charges, Action lost)
    {
        this.settings = settings;
        this.statusTopic = statusTopic;
        this.charges = charges;
        options = Options();
        client.ApplicationMessageReceivedAsync += Hear;
        client.DisconnectedAsync += ending =>
        {
            if (ending.ClientWasConnected)
            {
                charges.Forget();
                lost();
            }

            return Task.CompletedTask;
        };
    }

    /// <summary>Sends those of the messages that the broker does not hold yet.</summary>
    /// <exception cref="IOException">The broker cannot be reached.</exception>
    /// <exception cref="InputException">It refuses this user.</exception>
    public async Task Publish(IEnumerable<(string Topic, string Payload)> messages, CancellationToken cancellation)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            if (!client.IsConnected)
            {
                end.CancelAfter(Patience);
                await Connect(end.Token);
            }

            foreach (var (topic, payload) in messages.Append((statusTopic, "online")))
            {
                end.CancelAfter(Patience);
                await Send(topic, payload, end.Token);
            }
        }
        catch (Exception error) when (IsFailure(error))
        {
            cancellation.ThrowIfCancellationRequested();
            var cause = end.IsCancellationRequested ? "it does not answer" : error.GetBaseException().Message.TrimEnd('.');
            throw new IOException($"No connection to {settings}: {cause}.", error);
        }
    }

    /// <summary>A broker sends the last will only for a client that dies, so one that ends says it itself.</summary>
    public async Task Leave()
    {
        using var end = new CancellationTokenSource(Patience);
        try
        {
            await Send(statusTopic, "offline", end.Token);
            await client.DisconnectAsync(new(), end.Token);
        }
        catch (Exception error) when (IsFailure(error))
        {
            // Then the last will says it.
        }
    }

    public void Dispose() => client.Dispose();

    private static bool IsFailure(Exception error) =>
        error is MqttCommunicationException or MqttProtocolViolationException or OperationCanceledException or IOException;

    private MqttClientOptions Options()
    {
        var address = settings.Address;
        var isSecure = address.Scheme == "mqtts";
        var usualPort = isSecure ? TlsPort : PlainPort;

        // Every broker speaks 3.1.1, while the library would ask for 5.
        var builder = new MqttClientOptionsBuilder()
            .WithTcpServer(address.IdnHost, address.Port > 0 ? address.Port : usualPort)
            .WithTlsOptions(tls => tls.UseTls(isSecure).WithTargetHost(address.IdnHost))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"clockx{Guid.NewGuid():N}"[..23])
            .WithTimeout(Patience)
            .WithWillTopic(statusTopic)
            .WithWillPayload("offline")
            .WithWillRetain();
        if (address.UserInfo is [_, ..] user)
        {
            builder.WithCredentials(Uri.UnescapeDataString(user), settings.Password);
        }

        return builder.Build();
    }

    private async Task Connect(CancellationToken cancellation)
    {
        // The library reports a refusal in its result, and throws only where there is no answer.
        var answer = (await client.ConnectAsync(options, cancellation)).ResultCode;
        if (answer is MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword)
        {
            throw new InputException($"{settings} refuses this user. Give the name as in mqtt://NAME@HOST, "
                + $"and the password in the variable {MqttSettings.PasswordVariable}.");
        }

        if (answer != MqttClientConnectResultCode.Success)
        {
            throw new IOException($"it answers {answer}");
        }

        // A broker that was restarted may have lost what it retained.
        published.Clear();
        foreach (var topic in charges.Names)
        {
            await client.SubscribeAsync(topic, Acknowledged, cancellation);
        }
    }

    private async Task Send(string topic, string payload, CancellationToken cancellation)
    {
        if (published.GetValueOrDefault(topic) != payload)
        {
            await client.PublishStringAsync(topic, payload, Acknowledged, retain: true, cancellation);
            published[topic] = payload;
        }
    }

    private Task Hear(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        var start = message.Payload.Slice(0, Math.Min(message.Payload.Length, LongestCharge));
        charges.Hear(message.Topic, Encoding.UTF8.GetString(start));
        return Task.CompletedTask;
    }
}
