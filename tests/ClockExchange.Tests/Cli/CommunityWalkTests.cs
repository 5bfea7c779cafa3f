namespace ClockExchange.Tests.Cli;

public sealed class CommunityWalkTests
{
    [Fact]
    public async Task The_walk_from_meter_files_to_a_saving_goes_as_its_page_shows()
    {
        using var walk = new DocWalk("docs/communities.md");
        await walk.Run();
        Assert.Contains("street battery", File.ReadAllText(walk.Folder["out/report.html"]), StringComparison.Ordinal);
    }
}
