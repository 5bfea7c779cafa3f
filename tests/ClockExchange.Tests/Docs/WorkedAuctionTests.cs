using ClockExchange.Scenarios;

namespace ClockExchange.Tests.Docs;

public sealed class WorkedAuctionTests
{
    private const string Page = "docs/worked-auction.md";

    [Fact]
    public async Task Its_commands_print_the_sums_that_it_works_out_by_hand()
    {
        using var walk = new DocWalk(Page);

        await walk.Run();
    }

    [Fact]
    public void It_shows_what_each_home_is_asked_and_answers()
    {
        var scenario = ScenarioFile.Load(Repository.File("examples/three-homes/sunny.yaml"));
        IBidder[] homes = [.. scenario.Members.OrderBy(home => home.Name, StringComparer.Ordinal)];
        var auction = new Auction(new(scenario.Products, homes.Select(Member.Of)), new AutoRule(), new() { MaxRounds = 2 });
        var rows = new List<string>();

        for (var round = 1; auction.Outcome is null; round++)
        {
            foreach (var (i, home) in homes.Index())
            {
                var prices = auction.PricesFor(i);
                var package = new double[prices.Length];
                home.Answer(prices.AsSpan(), package);
                auction.Submit(i, package);
                rows.Add(Invariant($"| {round} | {home.Name} | {prices[0]:F2}, {prices[1]:F2} | {package[0] + 0:0}, {package[1] + 0:0} |"));
            }

            auction.CloseRound(TestContext.Current.CancellationToken);
        }

        var page = File.ReadAllText(Repository.File(Page)).Replace('−', '-');
        Assert.True(page.Contains(string.Join('\n', rows), StringComparison.Ordinal), string.Join('\n', rows));
    }
}
