using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Homes;

/// <summary>The devices of one household over a horizon.</summary>
/// <param name="Devices">Those that run, in the order of the file.</param>
/// <param name="Headroom">What each EV can count on; null if there is none.</param>
/// <param name="DaysAhead">The most days after the traded one that bear on what any of them should do.</param>
internal sealed record DeviceList(ImmutableArray<HomeDevice> Devices, Headroom? Headroom, int DaysAhead)
{
    /// <param name="member">The household's keys.</param>
    /// <param name="settingOf">Gives the setting of a device by its name.</param>
    /// <param name="importLimit">The kW that the connection takes in after midnight.</param>
    /// <param name="headroom">The headroom, if it is known.</param>
    public static DeviceList Read(Fields member, Func<string, DeviceSetting> settingOf, double importLimit, Headroom? headroom = null)
    {
        var devices = new List<HomeDevice?>();
        var names = new HashSet<string>(StringComparer.Ordinal);
        var sharers = new List<(int Position, DeviceType Type, Section Keys, DeviceSetting Setting)>();
        var atNight = 0.0;
        var daysAhead = 0;
        foreach (var fields in member.Items("devices", "device").Take(InputLimits.Devices + 1))
        {
            if (fields.Choice("type", DeviceType.Names) is not { } word)
            {
                continue;
            }

            var type = DeviceType.All[Array.IndexOf(DeviceType.Names, word)];
            var keys = new Section(fields, type.Keys);
            var setting = settingOf(Name(keys, word, names)) with { LookAhead = days => daysAhead = Math.Max(daysAhead, days) };
            if (type.SharesHeadroom)
            {
                sharers.Add((devices.Count, type, keys, setting));
            }

            devices.Add(type.SharesHeadroom ? null : type.Read(keys, setting));
            atNight += devices[^1]?.PowerAtNight(setting.Horizon.SlotHours) ?? 0;
        }

        if (member["devices"]?.Length > InputLimits.Devices)
        {
            member.Reject("devices", $"a household may have at most {InputLimits.Devices} devices");
        }

        foreach (var (position, type, keys, setting) in sharers)
        {
            var share = (importLimit - atNight) / sharers.Count;
            headroom ??= new(share, share);
            devices[position] = type.Read(keys, setting with { Headroom = headroom.Value });
        }

        return new([.. devices.OfType<HomeDevice>()], headroom, daysAhead);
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
