using System.Collections.Concurrent;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Series;

namespace ClockExchange.Agent.Mqtt;

/// <summary>A topic on which a battery reports its charge. Without a name it is the household's only battery.</summary>
public sealed record ChargeTopic(string? Battery, string Topic);

/// <summary>The latest charge on each topic that the agent listens to.</summary>
internal sealed class ChargeTopics(IReadOnlyList<ChargeTopic> topics, Action<string> note)
{
    private readonly ConcurrentDictionary<string, ChargeReading?> latest = new();
    private readonly TaskCompletionSource allHeard = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string[] Names { get; } = [.. topics.Select(each => each.Topic).Distinct()];

    /// <summary>Ends once every topic has had a message.</summary>
    public Task AllHeard => Names is [] ? Task.CompletedTask : allHeard.Task;

    public ChargeReading? Latest(string topic) => latest.GetValueOrDefault(topic);

    public void Hear(string topic, string payload)
    {
        var reading = ChargeReading.Parse(payload);
        var wasWrong = latest.TryGetValue(topic, out var before) && before is null;
        if (reading is null && !wasWrong)
        {
            note($"warning: {topic} says {Spelling.Quote(payload)}, which is no charge such as 54, 54 % or 5.4 kWh.");
        }

        latest[topic] = reading;
        if (Names.All(latest.ContainsKey))
        {
            allHeard.TrySetResult();
        }
    }

    /// <summary>Without the broker, nobody can tell whether a reading still holds.</summary>
    public void Forget() => latest.Clear();

    /// <exception cref="InputException">A topic does not name one battery of its own.</exception>
    public (Battery Battery, string Topic)[] Match(HouseholdTerms home)
    {
        Battery[] batteries = [.. home.Devices.OfType<Battery>()];
        (Battery Battery, string Topic)[] matched = [.. topics.Select(each => (Pick(batteries, each.Battery), each.Topic))];
        return matched.DistinctBy(each => each.Battery.Name).Count() == matched.Length
            ? matched
            : throw new InputException("--charge-topic: a battery is given two topics.");
    }

    private static Battery Pick(Battery[] batteries, string? name)
    {
        if (Array.FindAll(batteries, battery => name is null || battery.Name == name) is [var only])
        {
            return only;
        }

        var names = string.Join(", ", batteries.Select(battery => battery.Name));
        throw new InputException(batteries is []
            ? "--charge-topic: the household has no battery."
            : $"--charge-topic: write it as BATTERY=TOPIC, with one of the household's batteries: {names}.");
    }
}
