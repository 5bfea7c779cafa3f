using System.Text.Json;
using ClockExchange.Agent.Mqtt;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Reports;

namespace ClockExchange.Agent;

/// <summary>
/// Starts batteries from their measured charge. What a day was bid with is kept in a file, since an agent that is restarted must
/// go on with the household that it registered.
/// </summary>
internal sealed class StartingCharges(ChargeTopics topics, AwardFiles files, TimeProvider time, Action<string> note)
{
    /// <summary>The kWh that each battery with a topic starts the day with, by its name.</summary>
    public Dictionary<string, double> For(HouseholdTerms home, Delivery delivery)
    {
        var measured = topics.Match(home);
        var path = Path.Combine(files.Folder, Invariant($"charge-{delivery.Day:O}.json"));
        var kept = Read(path);
        var charges = measured.ToDictionary(
            each => each.Battery.Name,
            each => kept.TryGetValue(each.Battery.Name, out var charge) ? charge : Expect(each.Battery, each.Topic, delivery));
        OutputFile.WriteAll([new(path, file => Write(file, charges))], CancellationToken.None);
        return charges;
    }

    private static Dictionary<string, double> Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Kept>(File.ReadAllBytes(path), Wire.Tolerant)?.Batteries ?? [];
        }
        catch (Exception error) when (error is IOException or JsonException)
        {
            return [];
        }
    }

    private static void Write(Stream file, Dictionary<string, double> charges) => Json.WriteDocument(file, json =>
    {
        json.WriteStartObject("batteries");
        foreach (var (name, charge) in charges)
        {
            json.Write(name, charge);
        }

        json.WriteEndObject();
    });

    /// <summary>The auction is hours before its day, so what the schedule still has in store is added to the reading.</summary>
    private double Expect(Battery battery, string topic, Delivery delivery)
    {
        if (topics.Latest(topic)?.Kilowatthours(battery.Capacity) is not { } reading)
        {
            note(Invariant($"warning: {topic} has given no charge, so {battery.Name} starts with {battery.Initial:0.##} kWh."));
            return battery.Initial;
        }

        var change = files.Read(delivery.Day.AddDays(-1)) is { } before ? PlannedChange(before, battery) : 0;
        var expected = Math.Min(Math.Max(reading + change, Math.Min(reading, battery.Floor)), battery.Capacity);
        note(Invariant($"{battery.Name} holds {reading:0.##} kWh, and is expected to start the day with {expected:0.##} kWh."));
        return expected;
    }

    private double PlannedChange(AwardedDay day, Battery battery)
    {
        var now = time.GetUtcNow();
        var schedule = Array.Find(day.Devices ?? [], device => device.Name == battery.Name);
        if (schedule?.Charge is not { } charges || day.SlotAt(now) is not { } slot)
        {
            return 0;
        }

        var flow = schedule.Energy[slot];
        var inSlot = flow > 0 ? flow * battery.Efficiency : flow / battery.Efficiency;
        var shareLeft = slot + 1 - ((now - day.Start).TotalMinutes / day.SlotMinutes);
        return (shareLeft * inSlot) + charges[^1] - charges[slot];
    }

    private sealed record Kept(Dictionary<string, double> Batteries);
}
