namespace ClockExchange.Agent.Mqtt;

/// <summary>Which broker the agent talks to, and on which topics.</summary>
/// <param name="Address">mqtt:// or mqtts://, with the user's name if the broker wants one.</param>
public sealed record MqttSettings(Uri Address)
{
    /// <summary>The environment variable that holds the password, since others can see a command line.</summary>
    public const string PasswordVariable = "CLOCKX_MQTT_PASSWORD";

    public const string DefaultDiscovery = "homeassistant";

    public string? Password { get; init; }

    /// <summary>What all topics start with; by default clockx and the member's name.</summary>
    public string? Prefix { get; init; }

    /// <summary>Where Home Assistant looks for new sensors; null to announce none.</summary>
    public string? Discovery { get; init; } = DefaultDiscovery;

    public IReadOnlyList<ChargeTopic> Charges { get; init; } = [];

    /// <summary>A record would print the password.</summary>
    public override string ToString() => $"{Address.Scheme}://{Address.Authority}";
}
