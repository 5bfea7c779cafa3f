using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Format;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Scenarios.Networks;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Homes;

/// <summary>Reads the households of one day.</summary>
/// <param name="horizon">The slots.</param>
/// <param name="grid">The tariff of those who have none of their own.</param>
/// <param name="carried">Where the day before left the devices.</param>
/// <param name="warnings">Takes the notes on devices.</param>
internal sealed class HouseholdReader(Horizon horizon, TariffSeries grid, CarriedStates? carried, List<Warning> warnings)
{
    public static KeyTable Keys { get; } = new(
        "household",
        Key.Text("name", "A name that no other member has"),
        new("devices", Shape.Items, "What is behind its meter") { Tables = [.. DeviceType.All.Select(type => type.Keys)] },
        NetworkKeys.Bus,
        Key.Table("tariff", TariffSeries.OwnKeys, "The prices of its own supplier", "`grid`"),
        Key.Number("importLimit", Units.Power, Allowed.NotNegative, "The most that its connection takes in", "none"),
        Key.Number("exportLimit", Units.Power, Allowed.NotNegative, "The most that it feeds in", "none"),
        Key.Number(
            "netted", Units.None, Allowed.ZeroOrOne,
            "If false, its loads are a meter's imports and its solar the exports, and `backtest` bills both in full", "true"));

    /// <summary>The household's terms, still without the products. They are sound only if the file had no problem.</summary>
    public HouseholdTerms Read(Fields fields, string name)
    {
        var member = new Section(fields, Keys);
        var tariff = member.Table("tariff") is { } own ? TariffSeries.Read(own, horizon, name, grid) : grid;
        var importLimit = member.Number("importLimit", double.PositiveInfinity);
        var lackingBefore = horizon.Sources?.LackingForecasts;
        return new([], horizon.SlotHours, [.. tariff.Bands], Devices(fields, name, importLimit))
        {
            ImportLimit = importLimit,
            ExportLimit = member.Number("exportLimit", double.PositiveInfinity),
            IsNetted = member.Number("netted", 1) > 0,
            LacksForecast = horizon.Sources?.LackingForecasts != lackingBefore,
        };
    }

    private ImmutableArray<HomeDevice> Devices(Fields member, string owner, double importLimit)
    {
        var (devices, names) = (new List<HomeDevice?>(), new HashSet<string>(StringComparer.Ordinal));
        var vehicles = new List<(int Position, Section Keys, DeviceSetting Setting)>();
        foreach (var fields in member.Items("devices", "device").Take(InputLimits.Devices + 1))
        {
            if (fields.Choice("type", DeviceType.Names) is not { } word)
            {
                continue;
            }

            var type = DeviceType.All[Array.IndexOf(DeviceType.Names, word)];
            var device = new Section(fields, type.Keys);
            var name = Name(device, word, names);
            var setting = new DeviceSetting(
                name, horizon, carried?.TryGetValue((owner, name), out var state) == true ? state : null,
                note => warnings.Add(new(owner, $"{name} {note}")));
            if (type == TimedTypes.Ev)
            {
                vehicles.Add((devices.Count, device, setting));
            }

            devices.Add(type == TimedTypes.Ev ? null : type.Read(device, setting));
        }

        if (member["devices"]?.Length > InputLimits.Devices)
        {
            member.Reject("devices", $"a household may have at most {InputLimits.Devices} devices");
        }

        // EVs come last, because they share what the other devices leave of the connection.
        var atNight = devices.Sum(device => device?.PowerAtNight(horizon.SlotHours) ?? 0);
        var headroom = vehicles.Count > 0 ? (importLimit - atNight) / vehicles.Count : 0;
        vehicles.ForEach(ev => devices[ev.Position] = TimedTypes.Ev.Read(ev.Keys, ev.Setting with { Headroom = headroom }));
        return [.. devices.OfType<HomeDevice>()];
    }

    private static string Name(Section device, string type, HashSet<string> taken)
    {
        if (device.Text("name") is not [_, ..] name)
        {
            return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? type : Invariant($"{type}-{n}")).First(taken.Add);
        }

        if (name.Length > InputLimits.NameLength || !taken.Add(name))
        {
            device.Fields.Reject(
                "name", $"a device needs a name of its own in its household, of at most {InputLimits.NameLength} characters");
        }

        return name;
    }
}
