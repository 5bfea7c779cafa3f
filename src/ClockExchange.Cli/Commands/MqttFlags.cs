using System.CommandLine;
using ClockExchange.Agent.Mqtt;
using ClockExchange.Series;

namespace ClockExchange.Cli.Commands;

/// <summary>The flags that link an agent to the home's broker.</summary>
internal sealed class MqttFlags
{
    private const string NoDiscovery = "none";
    private const string WantedTopic = "a topic without + and #, such as home/battery/soc";

    // Checked later, since the parser's own message would repeat a password.
    private readonly Option<string?> broker = Flags.Parsed<string?>(
        "--mqtt", "URL", "Publish prices, schedule and saving on this broker, such as mqtt://user@192.168.1.5.", text => (text, null));

    private readonly Option<string?> prefix = Topic("--mqtt-topic", "What all topics start with. [default: clockx/NAME]");

    private readonly Option<string?> discovery = Topic(
        "--mqtt-discovery", $"Home Assistant's discovery prefix, or {NoDiscovery}. [default: {MqttSettings.DefaultDiscovery}]");

    private readonly Option<string[]> charges = new("--charge-topic")
    {
        Description = "Where a battery reports its charge. With several batteries, give BATTERY=TOPIC for each.",
        HelpName = "TOPIC",
    };

    public Option[] All => [broker, prefix, discovery, charges];

    public MqttSettings? Read(ParseResult line)
    {
        if (line.GetValue(broker) is not { } address)
        {
            return Array.Find(All, flag => line.GetResult(flag) is { Implicit: false }) is { } stray
                ? throw new InputException($"{stray.Name} needs --mqtt.")
                : null;
        }

        var announceAt = line.GetValue(discovery) ?? MqttSettings.DefaultDiscovery;
        return new(Address(address))
        {
            Password = Environment.GetEnvironmentVariable(MqttSettings.PasswordVariable),
            Prefix = line.GetValue(prefix),
            Discovery = announceAt == NoDiscovery ? null : announceAt,
            Charges = Array.ConvertAll(line.GetValue(charges) ?? [], Charge),
        };
    }

    private static Option<string?> Topic(string name, string description) =>
        Flags.Parsed<string?>(name, "TOPIC", description, text => (text, Topics.IsTopic(text) ? null : WantedTopic));

    private static Uri Address(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var address)
            || address is not { Scheme: "mqtt" or "mqtts", Host: not "", PathAndQuery: "/" or "", Fragment: "" })
        {
            throw new InputException("--mqtt must be an address such as mqtt://192.168.1.5 or mqtts://user@broker.example:8883.");
        }

        return address.UserInfo.Contains(':')
            ? throw new InputException($"--mqtt: others can see a command line. Put the password in {MqttSettings.PasswordVariable}.")
            : address;
    }

    private static ChargeTopic Charge(string text)
    {
        var charge = text.Split('=', 2) is [var battery, var topic] ? new ChargeTopic(battery, topic) : new(null, text);
        return Topics.IsTopic(charge.Topic)
            ? charge
            : throw new InputException($"--charge-topic must be {WantedTopic}, but is {Spelling.Quote(text)}.");
    }
}
