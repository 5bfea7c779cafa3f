using System.Text.RegularExpressions;

namespace ClockExchange.Tests.Docs;

public sealed partial class ReadmeTests
{
    [Fact]
    public async Task Its_main_command_prints_what_it_shows_and_leaves_a_report()
    {
        using var walk = new DocWalk("README.md", block => block.StartsWith("dotnet", StringComparison.Ordinal) ? null : block);

        await walk.Run();

        Assert.True(File.Exists(walk.Folder["out/report.html"]));
    }

    [Fact]
    public void It_lists_every_page()
    {
        var readme = File.ReadAllText(Repository.File("README.md"));

        Assert.All(Pages(), page => Assert.Contains($"(docs/{Path.GetFileName(page)})", readme, StringComparison.Ordinal));
    }

    [Fact]
    public void Every_link_within_the_manual_leads_to_a_file_and_a_heading()
    {
        var broken =
            from page in Pages().Append(Repository.File("README.md"))
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups["file"].Value
            let target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file)
            let anchor = link.Groups["anchor"].Value
            where !Path.Exists(target) || (anchor != "" && !Anchors(target).Contains(anchor))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.Equal("", string.Join('\n', broken));
    }

    private static string[] Pages() => Directory.GetFiles(Repository.File("docs"), "*.md");

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(line => Punctuation().Replace(line, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?<file>[\w./-]*)(#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
