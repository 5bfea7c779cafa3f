using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Protocol;

namespace ClockExchange.Agent.Mqtt;

/// <summary>What the home is told at one moment, as topics and their payloads.</summary>
/// <param name="member">Who the agent bids for.</param>
/// <param name="settings">Where the topics lie.</param>
internal sealed class HomeTopics(Identity member, MqttSettings settings)
{
    /// <summary>The payload that Home Assistant takes for an unknown value.</summary>
    private const string Unknown = "None";

    private readonly string prefix = settings.Prefix?.TrimEnd('/') ?? $"clockx/{Topics.Level(member.Name ?? "")}";

    /// <summary>Every sensor so far. One whose device has left the schedule must not keep its last value.</summary>
    private readonly Dictionary<string, Sensor> sensors = [];

    public string Status => $"{prefix}/status";

    /// <param name="now">The moment.</param>
    /// <param name="import">The member's import prices.</param>
    /// <param name="export">Its export prices.</param>
    /// <param name="days">The awards of the days around now, in order.</param>
    public List<(string Topic, string Payload)> At(DateTimeOffset now, PriceRate[] import, PriceRate[] export, AwardedDay[] days)
    {
        var coming = Array.FindAll(days, day => day.End > now);
        var values = Prices(now, import, export).Concat(Plans(now, days)).ToList();
        values.ForEach(each => sensors[each.Sensor.Topic] = each.Sensor);
        var known = values.Where(each => each.Value is not null).ToDictionary(each => each.Sensor.Topic, each => each.Value!.Value);

        List<(string, string)> messages =
        [
            ($"{prefix}/import_price/rates", Rates(import, now)),
            ($"{prefix}/export_price/rates", Rates(export, now)),
            ($"{prefix}/schedule", JsonSerializer.Serialize(new { days = coming.Select(Schedule) }, Wire.Tolerant)),
        ];
        foreach (var sensor in sensors.Values)
        {
            if (settings.Discovery is { } discovery)
            {
                messages.Add(($"{discovery.TrimEnd('/')}/sensor/{Node}/{sensor.Id}/config", Announce(sensor)));
            }

            var payload = known.TryGetValue(sensor.Topic, out var value) ? Invariant($"{Round(value):0.######}") : Unknown;
            messages.Add(($"{prefix}/{sensor.Topic}", payload));
        }

        return messages;
    }

    /// <summary>The member's id, which a change of its name leaves alone.</summary>
    private string Node => $"clockx_{member.Member:N}";

    private static double Round(double value) => Math.Round(value, 6) + 0.0;

    /// <summary>Equal neighbours are joined, since Home Assistant records no attributes past 16 kB.</summary>
    private static string Rates(PriceRate[] rates, DateTimeOffset now)
    {
        var joined = new List<PriceRate>();
        foreach (var rate in rates.Where(rate => rate.End > now.UtcDateTime).Select(rate => rate with { Value = Round(rate.Value) }))
        {
            if (joined is [.., var last] && last.End == rate.Start && last.Value == rate.Value)
            {
                joined[^1] = last with { End = rate.End };
            }
            else
            {
                joined.Add(rate);
            }
        }

        return JsonSerializer.Serialize(new { rates = joined }, Wire.Tolerant);
    }

    private static object Schedule(AwardedDay day)
    {
        IEnumerable<double>? Power(IEnumerable<double>? energy) => energy?.Select(each => Round(day.Kilowatts(each)));
        return new
        {
            day.Day,
            day.Start,
            day.SlotMinutes,
            day.Saving,
            traded = Power(day.Package.Take(day.Slots)),
            meter = Power(day.Meter),
            devices = (day.Devices ?? []).Select(device =>
                new { device.Name, power = Power(device.Energy), state = device.State?.Values.Select(Round) }),
        };
    }

    private static IEnumerable<(Sensor Sensor, double? Value)> Devices(AwardedDay day, int? slot)
    {
        foreach (var device in day.Devices ?? [])
        {
            var topic = $"devices/{Topics.Level(device.Name)}";
            var power = new Sensor($"{topic}/power", $"{device.Name} planned power", "kW", "power");
            yield return (power, slot is null ? null : day.Kilowatts(device.Energy[slot.Value]));
            if (device.State is var (kind, states))
            {
                var (unit, deviceClass) = kind == "temperature" ? ("°C", "temperature") : ("kWh", "energy_storage");
                var state = new Sensor($"{topic}/{kind}", $"{device.Name} planned {kind}", unit, deviceClass);
                yield return (state, slot is null ? null : states[slot.Value]);
            }
        }
    }

    private IEnumerable<(Sensor Sensor, double? Value)> Prices(DateTimeOffset now, PriceRate[] import, PriceRate[] export)
    {
        double? Current(PriceRate[] rates) =>
            Array.Find(rates, rate => rate.Start <= now.UtcDateTime && now.UtcDateTime < rate.End)?.Value;
        var unit = $"{member.Currency}/kWh";
        yield return (new("import_price", "Import price", unit, Attributes: "import_price/rates"), Current(import));
        yield return (new("export_price", "Export price", unit, Attributes: "export_price/rates"), Current(export));
    }

    private IEnumerable<(Sensor Sensor, double? Value)> Plans(DateTimeOffset now, AwardedDay[] days)
    {
        var today = Array.Find(days, day => day.SlotAt(now) is not null);
        var tomorrow = Array.Find(days, day => day.Start > now && day.Start <= (today?.End ?? now.AddDays(1)));
        double? Power(double[]? energy) => energy is not null && today?.SlotAt(now) is { } slot ? today.Kilowatts(energy[slot]) : null;
        return
        [
            (new("saving_today", "Planned saving today", member.Currency, Sensor.Money), today?.Saving),
            (new("saving_tomorrow", "Planned saving tomorrow", member.Currency, Sensor.Money), tomorrow?.Saving),
            (new("traded_power", "Traded power", "kW", "power"), Power(today?.Package)),
            (new("meter_power", "Planned meter power", "kW", "power", Attributes: "schedule"), Power(today?.Meter)),
            .. days.SelectMany(day => Devices(day, day == today ? day.SlotAt(now) : null)),
        ];
    }

    private string Announce(Sensor sensor)
    {
        var config = new JsonObject
        {
            ["name"] = sensor.Name,
            ["unique_id"] = $"{Node}_{sensor.Id}",
            ["state_topic"] = $"{prefix}/{sensor.Topic}",
            ["availability_topic"] = Status,
            ["device"] = new JsonObject { ["identifiers"] = new JsonArray(Node), ["name"] = $"ClockExchange {member.Name}" },
            ["origin"] = new JsonObject { ["name"] = "clockx" },
        };

        // Home Assistant refuses a null for most keys, and statistics of a measurement for money.
        (string Key, string? Value)[] optional =
        [
            ("unit_of_measurement", sensor.Unit),
            ("device_class", sensor.DeviceClass),
            ("state_class", sensor.DeviceClass == Sensor.Money ? null : "measurement"),
            ("json_attributes_topic", sensor.Attributes is null ? null : $"{prefix}/{sensor.Attributes}"),
        ];
        foreach (var (key, value) in optional.Where(each => each.Value is not null))
        {
            config[key] = value;
        }

        return config.ToJsonString();
    }

    /// <summary>One number for Home Assistant. Its topics lie below the prefix.</summary>
    private sealed record Sensor(string Topic, string Name, string? Unit, string? DeviceClass = null, string? Attributes = null)
    {
        public const string Money = "monetary";

        public string Id => Topic.Replace('/', '_');
    }
}
