using System.Text.Json;

namespace ClockExchange.Tests.Support;

/// <summary>A small scenario of households in a folder of its own.</summary>
internal sealed class Street : IDisposable
{
    public TempFolder Folder { get; } = new();

    public string Start { get; init; } = "2026-06-15";

    public string Slot { get; init; } = "15min";

    public string Grid { get; init; } = "{import: 0.3, export: 0.05}";

    /// <summary>More lines at the top of the file.</summary>
    public string Top { get; init; } = "currency: EUR";

    public static string Home(string name, params string[] devices) =>
        $"{{name: {name}, devices: [{string.Join(", ", devices)}]}}";

    public static string Load(string profile) => $"{{type: load, profile: {profile}}}";

    public static string List(IEnumerable<double> values) =>
        $"[{string.Join(", ", values.Select(value => Invariant($"{value}")))}]";

    public static JsonElement Device(JsonElement result, string name, int member = 0) =>
        result.Items("members")[member].Items("devices").Single(device => device.Text("name") == name);

    public string Write(params string[] members) => Folder.Write("street.yaml", $"""
        format: 1
        timeZone: Europe/Copenhagen
        start: {Start}
        slot: {Slot}
        grid: {Grid}
        {Top}
        members:
        {string.Concat(members.Select(member => $"  - {member}\n"))}
        """);

    /// <summary>Writes a file with one row an hour of the first day, and returns its name.</summary>
    public string Hourly(string name, string header, Func<int, string> value)
    {
        Folder.Write(
            name, $"time,{header}\n" + string.Concat(Enumerable.Range(0, 24).Select(h => $"{Start} {h:00}:00,{value(h)}\n")));
        return name;
    }

    /// <summary>Clears a market of one home.</summary>
    public JsonElement Clear(params string[] devices) => Run.Json("clear", Write(Home("a", devices)));

    public Run Try(params string[] devices) => Run.Of("clear", Write(Home("a", devices)));

    public void Dispose() => Folder.Dispose();
}
