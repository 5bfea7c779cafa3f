using System.Text;
using ClockExchange.Series;

namespace ClockExchange.Tests.Cli;

public sealed class InstanceInputTests : IDisposable
{
    private const string Market = """
        {
          "Shop": {"type": "ProsumerConsumer", "consumption": [1, 2], "oppcprice": [50, 60]},
          "Mill": {"type": "ProsumerRenewable", "generation": [3, 1], "oppdprice": [10, 20]},
          "Pump": {"type": "ProsumerSwitch", "capacity": 2, "oppcprice": [30, 30], "tr": 1, "tl": 1, "tu": 2},
          "Cell": {"type": "ProsumerStorage", "s0": 1, "sn": 2, "alpha": 0.1, "eta": 0.9, "power_limit_up": 1,
            "power_limit_down": -1, "su": [4, 4], "sl": [0, 0], "gamma": [0, 0],
            "available": [1, 1], "oppcprice": [40, 40], "oppdprice": [38, 38], "beta": [0, 0]}
        }
        """;

    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("[3, 1]", "[3, 1, 1]", "market.json:3: Mill.generation", "3 values", "2 slots")]
    [InlineData("ProsumerSwitch", "ProsumerSwich", "market.json:4: Pump.type", "Did you mean 'ProsumerSwitch'?")]
    [InlineData("\"consumption\"", "\"consumtion\"", "market.json:2: Shop", "Did you mean 'consumption'?")]
    [InlineData("\"Mill\"", "\"Shop\"", "market.json:3: Shop", "duplicate name")]
    [InlineData("[50, 60]", "[50, NaN]", "market.json:2: Shop.oppcprice", "NaN is not a finite number")]
    [InlineData("[50, 60]", "[50, \"NaN\"]", "Shop.oppcprice, value 2", "finite")]
    [InlineData("[50, 60]", "[50, 1e999]", "Shop.oppcprice", "finite")]
    [InlineData("[1, 2]", "[1, -2]", "Shop.consumption, value 2", "at least 0")]
    [InlineData("\"eta\": 0.9", "\"eta\": 0", "Cell.eta", "at least")]
    [InlineData("\"eta\": 0.9, ", "", "Cell", "'eta' is missing")]
    [InlineData("\"sl\": [0, 0]", "\"sl\": [0, 4]", "Cell.sl", "no feasible schedule", "slot 2")]
    [InlineData("\"tr\": 1, \"tl\": 1", "\"tr\": 2, \"tl\": 2", "Pump.tr", "no feasible schedule")]
    [InlineData("\"beta\": [0, 0]}\n}", "\"beta\": [0,", "Cell.beta", "cut short")]
    public void A_wrong_value_is_refused_with_its_place_and_cause(string right, string wrong, params string[] message) =>
        Clear(Market.Replace(right, wrong, StringComparison.Ordinal)).AssertRefused(message);

    [Fact]
    public void All_of_a_files_mistakes_come_at_once() =>
        Clear(Market.Replace("[1, 2]", "[1]", StringComparison.Ordinal).Replace("0.9", "2", StringComparison.Ordinal))
            .AssertRefused("Shop.consumption", "Cell.eta");

    [Theory]
    [InlineData("", "empty")]
    [InlineData("{}", "no prosumers")]
    [InlineData("[1]", "one JSON object")]
    public void A_file_without_a_market_is_refused(string text, string message) =>
        Clear(text).AssertRefused("market.json", message);

    [Fact]
    public void Deep_nesting_is_refused() => Clear($"{{\"a\": {new string('[', 100_000)}").AssertRefused("deeper than the limit");

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        using (var file = File.Create(folder["large.json"]))
        {
            file.SetLength(InputLimits.InstanceBytes + 1L);
        }

        Run.Of("clear", folder["large.json"]).AssertRefused("large.json", "larger than the limit");
    }

    [Fact]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        Run.Of("clear", folder["none.json"]).AssertRefused("none.json", "no such file");
        Run.Of("clear", folder.Root).AssertRefused("a folder");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_file_saved_on_windows_gives_the_same_result(string encoding)
    {
        File.WriteAllText(folder["saved.json"], Market.ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));
        Assert.Equal(Clear(Market).Output, Run.Done("clear", folder["saved.json"], "--json").Output);
    }

    public void Dispose() => folder.Dispose();

    private Run Clear(string text) => Run.Of("clear", folder.Write("market.json", text), "--json");
}
