using System.Xml.Linq;

namespace ClockExchange.Tests;

/// <summary>The sample is built against the packages, and its output checked, by <c>.ci/packages</c>.</summary>
public sealed class SampleTests
{
    [Fact]
    public void The_manual_quotes_every_part_of_the_sample_whole()
    {
        var manual = File.ReadAllText(Repository.File("docs/library.md"));
        var files = Directory.GetFiles(Repository.File("samples/OwnMarket"), "*.cs")
            .Where(file => Path.GetFileName(file) != "Program.cs")
            .ToArray();

        Assert.Equal(manual.Split("```csharp").Length - 1, files.Length);
        Assert.All(files, file => Assert.Contains(
            $"<!-- samples/OwnMarket/{Path.GetFileName(file)} -->\n```csharp\n{File.ReadAllText(file)}```", manual));
    }

    [Fact]
    public void The_sample_asks_for_this_version()
    {
        var version = XDocument.Load(Repository.File("Directory.Build.props")).Descendants("Version").Single().Value;
        var wanted = XDocument.Load(Repository.File("samples/OwnMarket/OwnMarket.csproj")).Descendants("PackageReference");

        Assert.Equal(Enumerable.Repeat(version, 4), wanted.Select(package => package.Attribute("Version")?.Value));
    }
}
