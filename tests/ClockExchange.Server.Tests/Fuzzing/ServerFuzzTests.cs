using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ClockExchange.Tests.Fuzzing.Engine;
using Microsoft.Extensions.Time.Testing;

namespace ClockExchange.Server.Tests.Fuzzing;

[Collection<Alone>]
public sealed class ServerFuzzTests
{
    [Fact]
    public async Task Request_bodies()
    {
        // With the clock stopped, no deadline that a body sets can pass.
        await using var exchange = await Exchange.Start(new FakeTimeProvider(new(2026, 6, 20, 9, 0, 0, TimeSpan.Zero)));
        await new Fuzzer("api").Run(200, random =>
        {
            var settings = Village.Settings with { Rule = random.Pick(["auto", "cce", "mlcce"]), LocalFee = [0.01] };
            var (step, body) = random.Pick([.. Journey.Bodies(settings)]);
            body = body is MarketSettings && random.OneIn(2)
                ? settings with { OtherKinds = [new("flexibility", new([0.2], [0]))], DailyAt = "13:00" }
                : body;
            var bytes = TreeMutator.Bytes(random, JsonSerializer.SerializeToNode(body, Wire.Strict)!);
            return new($"{step}-{settings.Rule}.json", bytes, _ => new Journey(exchange, settings, step, bytes).Run());
        });
        Assert.DoesNotMatch("(?m)^(Error|Critical):.*", exchange.Log.Text);
    }

    /// <summary>An export that opens has a report, whether it passes or not.</summary>
    [Fact]
    public Task Audit_exports()
    {
        var export = File.ReadAllBytes(Repository.File("tests/ClockExchange.Server.Tests/Formats/audit-format-1.jsonl"));
        var entries = Encoding.UTF8.GetString(export).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(line => JsonNode.Parse(line)!["content"]!).ToList();
        return new Fuzzer("audit").Run(600, random =>
        {
            var changed = entries.ToList();
            var at = changed.IndexOf(random.Pick([.. random.Pick([.. changed.GroupBy(entry => (string?)entry["kind"])])]));
            changed[at] = random.OneIn(6) ? random.Pick(entries) : TreeMutator.Mutate(random, changed[at]);
            return new("auction.jsonl", random.OneIn(5) ? ByteMutator.Mutate(random, export) : Rechain(changed), Passes);
        });
    }

    private static bool Passes(string path)
    {
        var (json, text) = (Run.Of("audit", path, "--json"), Run.Of("audit", path));
        var failed = json is { Status: 1, Output.Length: > 0 } && json.Error.Contains("the audit has failed");
        Assert.Equal((json.Status, json.Error), (text.Status, text.Error));
        Assert.DoesNotMatch(@"[\p{Cc}-[\n]]", text.Output);
        return Verdict.Of(failed ? json with { Status = 0 } : json, "audit") is not null && !failed;
    }

    /// <summary>Renews the hashes, which would otherwise stop every change at the door.</summary>
    private static byte[] Rechain(List<JsonNode> entries)
    {
        var (lines, hash) = (new StringBuilder(), "");
        foreach (var (i, content) in entries.Select(entry => entry.ToJsonString()).Index())
        {
            hash = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(hash + content)));
            lines.Append(Invariant($$"""{"entry":{{i + 1}},"hash":"{{hash}}","content":{{content}}}""")).Append('\n');
        }

        return Encoding.UTF8.GetBytes($$"""{"format":1,"entries":{{entries.Count}},"hash":"{{hash}}"}{{'\n'}}{{lines}}""");
    }
}
