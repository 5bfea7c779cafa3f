using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Learning;
using ClockExchange.Studies;
using ClockExchange.Tests.Fuzzing.Engine;

namespace ClockExchange.Tests.Fuzzing;

/// <summary>
/// Scenarios, instances and saved learning. What loads is also cleared, since odd numbers then reach the kernels.
/// </summary>
[Collection<Alone>]
public sealed class MarketFuzzTests : IDisposable
{
    private const string Fixture = "tests/ClockExchange.Tests/Formats/scenario-format-1";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task Scenarios()
    {
        string[] names = [Fixture, Fixture, Fixture, "examples/flexibility", "examples/labels", "examples/home"];
        var texts = Array.ConvertAll(names, name => File.ReadAllText(Repository.File($"{name}.yaml")));
        var trees = Array.ConvertAll(texts, text => ToJson(YamlTree.Read("", text))!);
        trees[^1]["start"] = "2026-10-25";

        // Only a market of households can have a local fee.
        trees[0]["members"]!.AsArray().RemoveAll(member => member!["type"] is not null);
        trees[0].AsObject().Remove("products");
        trees[0]["localFee"] = 0.03;
        var series = File.ReadAllText(Repository.File($"{Fixture}.csv"));
        return new Fuzzer("scenario").Run(400, random =>
        {
            var tree = random.Pick(trees).DeepClone();
            var members = tree["members"]!.AsArray();
            while (members.Count > 3)
            {
                members.RemoveAt(random.Next(members.Count));
            }

            var (name, bytes) = random.Next(8) switch
            {
                0 => ("market.yaml", ByteMutator.Mutate(random, Encoding.UTF8.GetBytes(random.Pick(texts)))),
                1 => ("market.yaml", Encoding.UTF8.GetBytes(TableMutator.Mutate(random, random.Pick(texts)))),
                _ => (random.Pick(["market.yaml", "market.json"]), TreeMutator.Bytes(random, tree)),
            };
            return new(name, bytes, path =>
            {
                File.WriteAllText(Path.Combine(Path.GetDirectoryName(path)!, "scenario-format-1.csv"), series);
                return Exercise(random, path);
            });
        });
    }

    [Fact]
    public Task Instances()
    {
        Run.Done("generate", "--market", "flexibility", "--out", folder["joint.json"]);
        string[] paths = [Repository.File("examples/market.json"), folder["joint.json"]];
        var trees = Array.ConvertAll(paths, path => JsonNode.Parse(File.ReadAllText(path))!);
        return new Fuzzer("instance").Run(300, random =>
        {
            var members = random.Pick(trees).DeepClone().AsObject();
            while (members.Count > 3)
            {
                members.RemoveAt(random.Next(members.Count));
            }

            return new("market.json", TreeMutator.Bytes(random, members), path => Exercise(random, path));
        });
    }

    [Fact]
    public Task Saved_learning()
    {
        Run.Done("generate", "--slots", "2", "--members", "5", "--out", folder["market.json"]);
        var saved =
            JsonNode.Parse(File.ReadAllText(Repository.File("tests/ClockExchange.Tests/Learning/learning-format-1.json")))!;
        return new Fuzzer("learning").Run(200, random => new(
            "learning.json",
            random.OneIn(3) ? TreeMutator.Write(WithOddWeights(random, saved.DeepClone())) : TreeMutator.Bytes(random, saved),
            path =>
            {
                var loads =
                    Clear(folder["market.json"], "mlcce", "--load-learning", path, "--save-learning", folder["again.json"]);
                if (loads)
                {
                    Run.Done(
                        "clear", folder["market.json"], "--rule", "mlcce", "--rounds", "1",
                        "--load-learning", folder["again.json"]);
                }

                return loads;
            }));
    }

    private bool Exercise(Random random, string path)
    {
        if (Verdict.Of("respond", path, "--prices", random.Pick(["0", "0.2", "40", "-5"])) is null)
        {
            return false;
        }

        foreach (var rule in PriceRules.All.Keys)
        {
            Clear(path, rule);
        }

        if (random.OneIn(6) && Clear(path, PriceRules.Default, "--out", folder["out"], "--compare", "none")
            && !File.ReadAllText(path).Contains("NaN"))
        {
            Assert.All(Directory.GetFiles(folder["out"]), file =>
                Assert.False(File.ReadAllText(file).Contains("NaN"), $"{Path.GetFileName(file)} holds NaN."));
        }

        if (random.OneIn(6))
        {
            Verdict.Of("optimum", path, "--balance", random.Pick(["external", "strict"]), "--time-limit", "1");
        }

        return true;
    }

    private static bool Clear(string path, string rule, params string[] flags)
    {
        if (Verdict.Of("clear", path, ["--rule", rule, "--rounds", "4", "--threads", "1", .. flags]) is not { } result)
        {
            return false;
        }

        var payments = Array.ConvertAll(result.Items("members"), member => member.Number("payment"));
        var turnover = result.Items("members").Sum(member => member.Numbers("package").Sum(Math.Abs))
            * result.Numbers("prices").Max(Math.Abs);
        var gap = Math.Abs(payments.Sum() - result.GetProperty("external").Number("cost"));
        Assert.True(gap <= 1e-6 * (1 + turnover + payments.Sum(Math.Abs)), $"{rule} => The payments miss the cost by {gap}.");
        return true;
    }

    /// <summary>Changes weights and mends their checksum, which would otherwise refuse them all.</summary>
    private static JsonNode WithOddWeights(Random random, JsonNode saved)
    {
        var member = random.Pick([.. saved["members"]!.AsArray()])!;
        var weights = LearningFile.Unpack(Convert.FromBase64String((string)member["weights"]!));
        var odd = double.Parse(random.OddNumber(1), CultureInfo.InvariantCulture);
        var from = random.Next(weights.Length);
        weights.AsSpan(from, random.OneIn(2) ? 1 : random.Next(weights.Length - from + 1)).Fill(odd);
        member["weights"] = Convert.ToBase64String(LearningFile.Pack(weights));
        member["checksum"] = LearningFile.Checksum(LearningFile.Pack(weights));
        return saved;
    }

    private static JsonNode? ToJson(Node node) => node switch
    {
        Mapping mapping => new JsonObject(mapping.Entries.Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))),
        Sequence list => new JsonArray([.. list.Items.Select(ToJson)]),
        Numbers list => JsonSerializer.SerializeToNode(list.Values),
        Scalar { Text: var text } when double.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        _ => ((Scalar)node).Text,
    };
}
