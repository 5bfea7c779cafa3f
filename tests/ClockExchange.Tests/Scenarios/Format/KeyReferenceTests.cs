using System.Text.Json;
using System.Text.RegularExpressions;
using Json.Schema;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace ClockExchange.Tests.Scenarios.Format;

public sealed partial class KeyReferenceTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(KeyReference.Schema());

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.File("examples"), "*.yaml", SearchOption.AllDirectories).Select(
            path => Path.GetRelativePath(Repository.File(""), path))];

    [Fact]
    public void The_published_schema_is_that_of_the_reader() =>
        AssertCommitted("docs/scenario.schema.json", KeyReference.Schema());

    [Fact]
    public void The_docs_hold_every_key_table()
    {
        var (page, tables) =
            (File.ReadAllText(Repository.File("docs/scenarios.md")), KeyReference.Tables.ToDictionary(table => table.Name));
        Assert.Equal(tables.Keys.Order(), Block().Matches(page).Select(block => block.Groups[1].Value).Order());
        AssertCommitted("docs/scenarios.md", Block().Replace(page, block =>
            $"<!-- keys: {block.Groups[1].Value} -->\n{KeyReference.Markdown(tables[block.Groups[1].Value])}\n<!-- end -->"));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_schema_accepts_the_examples(string example) =>
        Assert.True(IsValid(File.ReadAllText(Repository.File(example))));

    [Theory]
    [InlineData("{name: a, type: producer, most: [1, 2]}", true)]
    [InlineData("{name: a, type: producer, most: [1, -2]}", false)]
    [InlineData("{name: a, type: producer, most: 1, costs: 2}", false)]
    [InlineData("{name: a, type: producer}", false)]
    [InlineData("{name: a, type: producer, most: 1, labels: [blue]}", false)]
    [InlineData("{name: a, type: storage, capacity: 4, initial: 1, power: 1, worth: 1, pluggedIn: [true, 0]}", true)]
    [InlineData("{name: a, type: switchedLoad, power: 1, worth: 1, run: 1.5}", false)]
    public void The_schema_and_the_reader_judge_alike(string member, bool valid)
    {
        using var folder = new TempFolder();
        var text = $"format: 1\nslots: 2\ngrid: {{import: 1, export: 0}}\nmembers: [{member}]";
        Assert.Equal(valid, IsValid(text));
        Assert.Equal(valid ? 0 : 2, Run.Of("respond", folder.Write("market.yaml", text), "--prices", "1").Status);
    }

    internal static string ToJson(string yaml) =>
        JsonSerializer.Serialize(new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
            .Deserialize(new MergingParser(new Parser(new StringReader(yaml)))));

    private static bool IsValid(string yaml) => Schema.Evaluate(JsonElement.Parse(ToJson(yaml))).IsValid;

    private static void AssertCommitted(string path, string expected)
    {
        if (Environment.GetEnvironmentVariable("CLOCKX_REWRITE") == "1")
        {
            File.WriteAllText(Repository.File(path), expected);
        }

        Assert.True(
            File.ReadAllText(Repository.File(path)) == expected, $"{path} is out of date. Run the tests with CLOCKX_REWRITE=1.");
    }

    [GeneratedRegex(@"<!-- keys: (\w+) -->.*?<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Block();
}
