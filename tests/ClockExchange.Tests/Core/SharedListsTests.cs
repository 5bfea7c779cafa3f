namespace ClockExchange.Tests.Core;

public sealed class SharedListsTests
{
    /// <summary>No other test shares lists of this type, so none can push these out.</summary>
    [Fact]
    public void Only_lists_with_the_same_bits_become_one()
    {
        var first = SharedLists.Share([1f, 0f]);
        Assert.Same(first, SharedLists.Share([1f, 0f]));
        Assert.True(float.IsNegative(SharedLists.Share([1f, -0f])[1]));
        Assert.All(Enumerable.Range(0, 1000), number => Assert.Equal([1f, number], SharedLists.Share([1f, number])));
    }
}
