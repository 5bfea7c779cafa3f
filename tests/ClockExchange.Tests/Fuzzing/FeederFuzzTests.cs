using System.Text;
using System.Text.Json.Nodes;
using ClockExchange.Tests.Fuzzing.Engine;

namespace ClockExchange.Tests.Fuzzing;

[Collection<Alone>]
public sealed class FeederFuzzTests
{
    [Fact]
    public Task Feeders()
    {
        var original = JsonNode.Parse(File.ReadAllText(Repository.File("examples/feeder/lanes.json")))!;
        return new Fuzzer("feeder").Run(600, random =>
        {
            var bytes = random.OneIn(4) ? TreeMutator.Bytes(random, original) : WithChangedTable(random, original.DeepClone());
            return new("feeder.json", bytes, path => Verdict.Of("flow", path) is not null && Run.Done("flow", path).Output != "");
        });
    }

    /// <summary>A table is JSON inside a text, which a change to the outer document would only break.</summary>
    private static byte[] WithChangedTable(Random random, JsonNode file)
    {
        var table = random.Pick([.. file["_object"]!.AsObject().Select(entry => entry.Value).OfType<JsonObject>()]);
        var rows = JsonNode.Parse(table["_object"]!.GetValue<string>())!;
        table["_object"] = Encoding.UTF8.GetString(TreeMutator.Bytes(random, rows));
        return TreeMutator.Write(file);
    }
}
