namespace ClockExchange.Tests.Support;

/// <summary>A bidder made of a function, as a user of the library would write one.</summary>
internal sealed class Bidder(string name, double[] least, double[] most, Func<double[], double[]> answer) : IBidder
{
    public string Name => name;

    public VolumeLimits Limits { get; } = new(least, most);

    public bool AcceptsMixes { get; init; }

    public PlanAlone? Alone { get; init; }

    public static Bidder Fixed(string name, params double[] package) => new(name, package, package, _ => package);

    public static Product[] Products(int count, double low = 0, double high = 10) =>
        [.. Enumerable.Range(0, count).Select(slot => new Product("energy", slot, new(low, high)))];

    public void Answer(ReadOnlySpan<double> prices, Span<double> package) => answer(prices.ToArray()).CopyTo(package);
}
