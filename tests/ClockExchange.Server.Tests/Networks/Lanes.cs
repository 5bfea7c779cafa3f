namespace ClockExchange.Server.Tests.Networks;

/// <summary>Markets on the example's feeder.</summary>
internal static class Lanes
{
    public static string FeederPath { get; } = Repository.File("examples/feeder/lanes.json");

    public static string Network(this Village village) => $"markets/{village.Market}/network";

    public static Task<NetworkInfo> Limit(this Village village, NetworkLimits limits) =>
        village.Operator.Put<NetworkInfo>(village.Network(), limits);

    public static Task<NetworkInfo> Upload(this Village village, Exchange exchange, byte[]? file = null) =>
        exchange.Upload<NetworkInfo>($"{village.Network()}/feeder?name=lanes.json", file ?? File.ReadAllBytes(FeederPath));

    /// <summary>Uploads the feeder, and puts the members on these buses.</summary>
    public static async Task<Village> Place(this Village village, Exchange exchange, params string[] buses)
    {
        await village.Upload(exchange);
        foreach (var (i, bus) in buses.Index())
        {
            await village.Change(i, new(village.Members[i].Name, Bus: bus));
        }

        return village;
    }

    /// <summary>Three members, of whom the first two share a bus and a limit of 1.2 kWh a slot, which their demand would break.</summary>
    public static async Task<Village> Crowded(Exchange exchange, MarketSettings? settings = null)
    {
        var village = await Village.Found(exchange, (settings ?? Village.Settings) with { Rule = "auto", Rounds = 12 });
        await village.Place(exchange, "Mill Lane 5", "Mill Lane 5", "Church Way 2");
        await village.Limit(new(Groups: [new("Mill Lane", 0.2, [village.Members[0].Id, village.Members[1].Id])]));
        return village;
    }
}
