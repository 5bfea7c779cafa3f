using System.Text.Json.Nodes;
using ClockExchange.Learning;
using ClockExchange.Scenarios.Learning;
using ClockExchange.Series;

namespace ClockExchange.Tests.Learning;

public sealed class SavedLearningTests : IDisposable
{
    /// <summary>Written by the first version. Every later one must open it, so it is never written again.</summary>
    private static readonly string Fixture = Repository.File("tests/ClockExchange.Tests/Learning/learning-format-1.json");

    private static readonly ImmutableArray<Product> Products = Markets.Generated(slots: 2, members: 1).Products;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Format_1_opens_with_the_same_values_and_is_written_back_alike()
    {
        var saved = LearningFile.Load(Fixture, Products);
        Assert.Equal(["HeatPump0", "HomeStorage0", "Wind0"], saved.Networks.Keys);
        Near([40.402790847279135, 31.84437984484795], saved.Prices, 1e-12);
        Near(0.054348969760056445, saved.Networks["Wind0"].Value([0.5, -0.25]), 1e-12);
        using var copy = new MemoryStream();
        LearningFile.Write(copy, saved);
        Assert.Equal(File.ReadAllBytes(Fixture), copy.ToArray());
    }

    [Fact]
    public void A_warm_start_halves_the_rounds_once_values_have_moved_by_five_percent()
    {
        var (today, rule, random) = (Markets.Generated(slots: 24, members: 120), new MlcceRule(), new SeededRandom(1));
        var saved = rule.Save(Markets.Clear(today, rule), Markets.Token);
        IBidder[] moved =
            [.. today.Members.Select(member => new Moved(member, [.. saved.Prices.Select(_ => random.Normal(1, 0.05))]))];
        var (cold, warm) = (Rounds(null), Rounds(saved));
        Assert.True(2 * warm <= cold, $"Warm {warm}, cold {cold}.");

        int Rounds(SavedLearning? start) =>
            Markets.Clear(today.Products, moved, new MlcceRule { WarmStart = start }, rounds: 40, tolerance: 0.01).Rounds.Length;
    }

    [Fact]
    public void Members_may_join_leave_and_change_and_bands_may_move()
    {
        var (today, first) = (Markets.Generated(slots: 2, members: 10), new MlcceRule());
        var saved = first.Save(Markets.Clear(today, first, rounds: 3, tolerance: 0), Markets.Token);
        var (changed, weights) = (today.Members[0].Name, saved.Networks[today.Members[0].Name].Parameters.ToArray());
        var market = new Market(
            [today.Products[0] with { Band = new(-1, 1) }, today.Products[1] with { Band = new(3, 3) }],
            [new(changed, new([0, 0], [0, 900])), new("new", new([-1, -1], [0, 0]))]);
        var rule = new MlcceRule { WarmStart = saved };
        var auction = new Auction(market, rule, new() { MaxRounds = 2, Tolerance = 0 });
        Near([(saved.Prices[0] / 40) - 1, 3], auction.Prices, 1e-12);
        Assert.Equal(weights, rule.Model.Members[0].Network.Parameters);
        while (auction.Outcome is null)
        {
            auction.Submit(0, [0, 450]);
            auction.Submit(1, [-1, 0]);
            auction.CloseRound(Markets.Token);
        }

        var next = rule.Save(auction.Outcome, Markets.Token);
        Assert.Equal([changed, "new"], next.Networks.Keys);
        Assert.NotEqual(weights, next.Networks[changed].Parameters);
        Assert.Equal(weights, saved.Networks[changed].Parameters);
        Assert.Throws<ArgumentException>(() => Markets.Clear(Markets.Generated(slots: 3, members: 2), rule));
    }

    [Fact]
    public void The_command_line_carries_learning_through_one_file()
    {
        var (clear, file) = (Clear(slots: 4), folder["new/learning.json"]);
        var first = Run.Json([.. clear, "--save-learning", file]);
        var before = File.ReadAllText(file);
        var second = Run.Json([.. clear, "--load-learning", file, "--save-learning", file, "--tolerance", "0"]);
        Assert.Equal(first.Numbers("prices"), second.Items("rounds")[0].Numbers("prices"));
        Assert.NotEqual(before, File.ReadAllText(file));
        var told = Run.Json([.. clear, "--load-learning", file, "--start-price", "7"]);
        Assert.Equal([7, 7, 7, 7], told.Items("rounds")[0].Numbers("prices"));
    }

    [Fact]
    public void Misuse_is_refused_and_nothing_is_lost()
    {
        var clear = Clear(slots: 3);
        var market = File.ReadAllText(clear[1]);
        Run.Of([.. clear, "--load-learning", Fixture]).AssertRefused(Fixture, "learned for 2 products, but the market has 3");
        Run.Of([.. clear, "--load-learning", clear[1]]).AssertRefused("not saved learning");
        Run.Of([.. clear, "--load-learning", folder["none"]]).AssertRefused("no such file");
        Run.Of([.. clear, "--save-learning", clear[1]]).AssertRefused("not overwritten");
        Run.Of([.. clear, "--save-learning", folder.Root]).AssertRefused("folder");
        Run.Of("clear", clear[1], "--rule", "cce", "--save-learning", folder["x"])
            .AssertRefused("--save-learning needs --rule mlcce");
        Assert.Equal(market, File.ReadAllText(clear[1]));
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "newer version")]
    [InlineData("energy-2", "flexibility-1", "number 2 is 'flexibility-1', but the market's is 'energy-2'")]
    [InlineData("\"low\": 0", "\"low\": 90", "products[1].high")]
    [InlineData("\"price\": ", "\"price\": 99", "products[1].price")]
    [InlineData("\"members\"", "\"member\"", "members")]
    [InlineData("Wind0", "HeatPump0", "duplicate name")]
    [InlineData("[9]", "[8]", "the layers need")]
    [InlineData("[9]", "[1e300]", "at most 64")]
    [InlineData("\"weights\": \"", "\"weights\": \"AAAA", "checksum")]
    [InlineData("\"weights\": \"", "\"weights\": \"?", "checksum")]
    [InlineData("]\n}", "", "cut short")]
    public void Damage_is_named(string sound, string damaged, string message) =>
        AssertRefused(File.ReadAllText(Fixture).Replace(sound, damaged, StringComparison.Ordinal), message);

    [Theory]
    [InlineData(-0.1, "negative")]
    [InlineData(double.NaN, "not within")]
    [InlineData(1e100, "not within")]
    public void Impossible_weights_are_refused_whatever_their_checksum(double weight, string message)
    {
        var document = JsonNode.Parse(File.ReadAllText(Fixture))!;
        var member = document["members"]![0]!;
        var packed = Convert.FromBase64String((string)member["weights"]!);
        LearningFile.Pack([weight]).CopyTo(packed, 0);
        (member["weights"], member["checksum"]) = (Convert.ToBase64String(packed), LearningFile.Checksum(packed));
        AssertRefused(document.ToJsonString(), message);
    }

    private void AssertRefused(string text, string message)
    {
        var path = folder.Write("damaged.json", text);
        var error = Assert.Throws<InputException>(() => LearningFile.Load(path, Products));
        Assert.StartsWith(path, error.Message, StringComparison.Ordinal);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    private string[] Clear(int slots)
    {
        Run.Done("generate", "--slots", $"{slots}", "--members", "10", "--out", folder["market.json"]);
        return ["clear", folder["market.json"], "--rule", "mlcce", "--rounds", "8"];
    }

    /// <summary>Seeing a price divided by a factor is the same as valuing the product that much more.</summary>
    private sealed record Moved(IBidder Bidder, double[] Factors) : IBidder
    {
        public string Name => Bidder.Name;

        public VolumeLimits Limits => Bidder.Limits;

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) =>
            Bidder.Answer([.. prices.ToArray().Select((price, j) => price / Factors[j])], package);
    }
}
