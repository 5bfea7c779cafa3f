using System.Diagnostics;

namespace ClockExchange.ClusterRig;

/// <summary>An answer that the exchange has acknowledged, and when.</summary>
internal sealed record Acknowledged(int Round, double[] Prices, double[] Package, Receipt Receipt, long Timestamp);

/// <summary>
/// A member whose demand falls with the price. It repeats a call while the exchange is away, and takes no other refusal.
/// </summary>
internal sealed class Bidder(ExchangeClient client, Guid id, int taste)
{
    private readonly List<Acknowledged> answers = [];
    private volatile int answered;

    public Guid Id => id;

    public int Answered => answered;

    /// <summary>To be read once it has stopped bidding.</summary>
    public IReadOnlyList<Acknowledged> Answers => answers;

    public static async Task<T> Repeat<T>(Func<Task<T>> call)
    {
        for (var began = Stopwatch.StartNew(); ; await Task.Delay(Random.Shared.Next(250, 750)))
        {
            try
            {
                return await call();
            }
            catch (RefusalException refusal) when (refusal.IsPassing && began.Elapsed < TimeSpan.FromMinutes(4))
            {
                // Again.
            }
        }
    }

    /// <param name="auction">The auction.</param>
    /// <param name="mayAnswer">Ends when the member may answer a round.</param>
    public async Task Bid(Guid auction, Func<int, Task> mayAnswer)
    {
        var route = $"auctions/{auction}";
        var products = (await Repeat(() => client.Get<Terms>($"{route}/terms"))).Delivery.Products;
        var limits = new Registration(
            Array.ConvertAll(products, _ => -4.0), Array.ConvertAll(products, _ => 4.0), AcceptsMixes: true);
        await Repeat(() => client.Put<Receipt>($"{route}/registration", limits));
        Task<Query> Ask() => client.Get<Query>(Invariant($"{route}/query?after={answered}&wait=30"));
        while (await Repeat(Ask) is { Deadline: not null } query)
        {
            if (query is { Round: var round, TrialPrices: { } prices } && round > answered)
            {
                double[] package = [.. prices.Select((price, j) => Math.Sin((taste * 1.7) + (j * j)) + (8 * (0.19 - price)))];
                await mayAnswer(round);
                var receipt = await Repeat(
                    () => client.Put<Receipt>(Invariant($"{route}/rounds/{round}/answer"), new Answer(package)));
                answers.Add(new(round, prices, package, receipt, Stopwatch.GetTimestamp()));
                answered = round;
            }
        }
    }
}
