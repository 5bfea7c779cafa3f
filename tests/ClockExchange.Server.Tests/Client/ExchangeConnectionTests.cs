using ClockExchange.Client;

namespace ClockExchange.Server.Tests.Client;

public sealed class ExchangeConnectionTests
{
    [Fact]
    public async Task Bidders_get_from_the_live_exchange_what_the_simulator_gives_them()
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange)).Start();
        LiveTerms? terms = null;
        var bidders = village.Members.Select((member, i) => new Villager(member.Name, i)).ToArray();

        var awards = await Task.WhenAll(village.Members.Select(async (member, i) =>
        {
            using var connection = new ExchangeConnection(new(exchange.Url), member.Token);
            return await connection.BidAsync(
                announced =>
                {
                    terms = announced;
                    return bidders[i];
                },
                Exchange.Cancellation);
        }));

        Assert.NotNull(terms);
        Assert.Equal(Village.Day, terms.Day);
        Assert.Equal(new DateTimeOffset(2026, 6, 21, 6, 0, 0, TimeSpan.FromHours(2)), terms.Starts[1]);
        Assert.Equal(new(0.10, 0.30), terms.Tariff[0]);
        var simulator = new Simulator { Options = new() { MaxRounds = 3, Tolerance = 0 } };
        var outcome = simulator.Run(terms.Products, bidders, new CceRule(), Exchange.Cancellation);
        foreach (var (expected, award) in outcome.Awards.Zip(awards))
        {
            Near(outcome.Prices, award.Prices, 1e-12);
            Near(expected.Package, award.Package, 1e-12);
            Near(expected.Payment, award.Payment, 1e-12);
        }
    }

    [Fact]
    public async Task Any_route_takes_and_gives_json_and_a_refusal_has_its_code()
    {
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange);
        var members = $"markets/{village.Market}/members";
        using var connection = new ExchangeConnection(new(exchange.Url), exchange.Token);

        var added = await connection.SendAsync(HttpMethod.Post, members, new { Name = "new" }, Exchange.Cancellation);
        var again = await Assert.ThrowsAsync<ExchangeException>(
            () => connection.SendAsync(HttpMethod.Post, members, new { Name = "new" }, Exchange.Cancellation));
        var bidding = await Assert.ThrowsAsync<ExchangeException>(
            () => connection.BidAsync(_ => new Villager("operator", 0), Exchange.Cancellation));

        Assert.Equal("new", (string?)added?["name"]);
        Assert.Equal("conflict", again.Code);
        Assert.Equal("forbidden", bidding.Code);
        Assert.Null(await connection.SendAsync(HttpMethod.Delete, $"{members}/{added?["id"]}", null, Exchange.Cancellation));
    }

    private sealed class Villager(string name, int number) : IBidder
    {
        public string Name => name;

        public VolumeLimits Limits { get; } = new(Village.Limits.Least, Village.Limits.Most);

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) =>
            Village.Wanted(number, prices.ToArray()).CopyTo(package);
    }
}
