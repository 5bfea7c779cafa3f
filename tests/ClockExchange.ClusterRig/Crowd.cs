namespace ClockExchange.ClusterRig;

/// <summary>
/// A market and its members. Those of one kind have the same tastes and seed, so their auctions must end alike.
/// </summary>
internal sealed record Community(Guid Market, int Kind, Bidder[] Members)
{
    public Guid Auction { get; set; }
}

/// <summary>Many communities that hold their auctions at once.</summary>
internal sealed class Crowd(ExchangeClient operating, Community[] communities)
{
    public const int Kinds = 3;

    private volatile int heldAt = int.MaxValue;
    private Task bidding = Task.CompletedTask;

    /// <summary>With deadlines so far off that every member is heard in every round, however slow the machine.</summary>
    public static MarketSettings Settings { get; } = new(
        "Community", "UTC", new([0.3], [0.08]), Rounds: 20, Tolerance: 0, RegistrationSeconds: 900, RoundSeconds: 900);

    public Community[] Communities => communities;

    public IEnumerable<Bidder> Members => communities.SelectMany(community => community.Members);

    /// <summary>The last member of each community keeps back its answer to this round, so that no auction gets past it.</summary>
    public int HeldAt
    {
        get => heldAt;
        set => heldAt = value;
    }

    public static async Task<Crowd> Found(
        LocalCluster cluster, int markets, int size, MarketSettings settings, CancellationToken cancellation)
    {
        var (operating, communities) = (cluster.As(cluster.Token, cancellation), new Community[markets]);
        await Parallel.ForAsync(0, markets, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (number, _) =>
        {
            var (kind, members) = (number % Kinds, new Bidder[size]);
            var market = (await Bidder.Repeat(() => operating.Post<MarketInfo>("markets", settings with { Seed = kind }))).Id;
            for (var i = 0; i < size; i++)
            {
                var member = await Bidder.Repeat(
                    () => operating.Post<Enrolment>($"markets/{market}/members", new MemberSettings(Invariant($"home-{i:D4}"))));
                members[i] = new(cluster.As(member.Token, cancellation), member.Id, (kind * size) + i);
            }

            communities[number] = new(market, kind, members);
        });
        return new(operating, communities);
    }

    /// <summary>Starts every auction, and lets the members bid.</summary>
    public async Task Start()
    {
        await Task.WhenAll(communities.Select(async community =>
            community.Auction =
                (await Bidder.Repeat(() => operating.Post<AuctionInfo>($"markets/{community.Market}/auctions"))).Id));
        Task[] bids = [.. communities.SelectMany(community => community.Members.Select(member =>
            member.Bid(community.Auction, member == community.Members[^1] ? Released : _ => Task.CompletedTask)))];
        bidding = FirstFailureOrAll(bids);
    }

    /// <summary>Waits until this share of the communities is in a round, or past it.</summary>
    public Task Reach(int round, double share = 1) => Until(
        $"the auctions reach round {round}",
        () => communities.Count(community => community.Members[0].Answered >= round) >= share * communities.Length);

    public Task Finish()
    {
        HeldAt = int.MaxValue;
        return bidding.WaitAsync(TimeSpan.FromMinutes(8));
    }

    private static async Task FirstFailureOrAll(Task[] tasks)
    {
        await foreach (var task in Task.WhenEach(tasks))
        {
            await task;
        }
    }

    private Task Until(string what, Func<bool> holds) => Daemon.Until(what, async () =>
    {
        await (bidding.IsFaulted ? bidding : Task.CompletedTask);
        return holds();
    });

    private async Task Released(int round)
    {
        while (round >= heldAt && !bidding.IsFaulted)
        {
            await Task.Delay(100);
        }
    }
}
