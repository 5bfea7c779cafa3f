using System.Text.Json;

namespace ClockExchange.Server.Tests.Agent;

/// <summary>Runs the agent of a village's member in this process.</summary>
internal static class OneHome
{
    /// <summary>Bids in one auction. The results go to a folder named as the member's number.</summary>
    public static Task<Run> Bid(Exchange exchange, Village village, int member, params string[] args) => Task.Factory.StartNew(
        () => Run.Of(
        [
            "agent", .. args, "--once", "--url", exchange.Url, "--out", exchange.Folder[$"{member}"],
            "--token-file", exchange.Folder.Write($"{member}.token", village.Members[member].Token),
        ]),
        Exchange.Cancellation,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <summary>The same, where it must succeed. Returns the award.</summary>
    public static async Task<JsonElement> Award(Exchange exchange, Village village, int member, params string[] args)
    {
        var run = await Bid(exchange, village, member, args);
        Assert.True(run.Status == 0, run.Error);
        return JsonElement.Parse(File.ReadAllText(Directory.GetFiles(exchange.Folder[$"{member}"], "award-*").Order().Last()));
    }

    public static JsonElement Device(this JsonElement award, string name) =>
        award.Items("devices").Single(device => device.Text("name") == name);
}
