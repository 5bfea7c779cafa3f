namespace ClockExchange.Tests.Docs;

public sealed class ExperimentsWalkTests
{
    /// <summary>The last step packs the libraries, which takes minutes. .ci/packages does that, and runs the sample.</summary>
    [Fact]
    public async Task A_market_designer_gets_from_a_drawn_market_to_a_figure()
    {
        using var walk = new DocWalk("docs/experiments.md", block => block.StartsWith("dotnet", StringComparison.Ordinal) ? null : block);

        await walk.Run();

        Assert.Contains("<svg", File.ReadAllText(walk.Folder["study/convergence.svg"]), StringComparison.Ordinal);
    }
}
