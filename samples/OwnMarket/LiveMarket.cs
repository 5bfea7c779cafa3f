using ClockExchange.Client;

namespace OwnMarket;

internal static class LiveMarket
{
    public static async Task Run(Uri address, string operatorToken)
    {
        using var exchange = new ExchangeConnection(address, operatorToken);
        var market = await Post("markets", "id", new
        {
            Name = "Two traders",
            TimeZone = "Etc/UTC",
            SlotMinutes = 720,
            Grid = new { Import = (double[])[0.40], Export = (double[])[0.05] },
        });
        var bakery = await Post($"markets/{market}/members", "token", new { Name = "bakery" });
        var roof = await Post($"markets/{market}/members", "token", new { Name = "roof" });
        await Post($"markets/{market}/auctions", "id", new { });

        var awards = await Task.WhenAll(
            Bid(bakery, new("bakery", worth: 0.30, least: [0, 0], most: [20, 20])),
            Bid(roof, new("roof", worth: 0.10, least: [-15, -4], most: [0, 0])));
        Console.WriteLine($"The live auction gives the bakery {awards[0].Package.Sum():F0} kWh");

        async Task<string?> Post(string route, string field, object body) =>
            (string?)(await exchange.SendAsync(HttpMethod.Post, route, body))?[field];

        async Task<LiveAward> Bid(string? token, Trader trader)
        {
            using var member = new ExchangeConnection(address, token ?? "");
            return await member.BidAsync(_ => trader);
        }
    }
}
