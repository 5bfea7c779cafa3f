namespace ClockExchange.Protocol;

/// <summary>Takes one member through auctions. It keeps no state of its own, so it can be restarted at any moment.</summary>
/// <param name="exchange">Holds the member's token.</param>
/// <param name="prepare">Makes the optimiser for an auction.</param>
/// <param name="note">Tells the member what happens.</param>
public sealed class BiddingAgent(PatientClient exchange, Func<Terms, IOptimiser> prepare, Action<string> note)
{
    /// <summary>The environment variable that may hold the member's token.</summary>
    public const string TokenVariable = "CLOCKX_TOKEN";

    /// <summary>Whether the award of a day has been dealt with. One that has not is fetched at the start.</summary>
    public Func<DateOnly, bool> HasAward { get; init; } = _ => true;

    /// <summary>Bids in every auction until it is cancelled, or only in the next.</summary>
    public async Task Run(bool once)
    {
        var me = await exchange.Get<Identity>("me");
        var auctions = me.Member is null
            ? throw new RefusalException(Refusal.Forbidden, "This is an operator's token. An agent needs that of a member.")
            : $"markets/{me.Market}/auctions";
        note($"Bidding as {me.Name} in {me.MarketName}.");
        var settled = Array.Find(await exchange.Get<AuctionInfo[]>(auctions), auction => auction.Status == Phase.Settled);
        if (settled is not null && !HasAward(settled.Day))
        {
            await Survive(() => CatchUp($"auctions/{settled.Id}"));
        }

        for (var after = Guid.Empty; ;)
        {
            if (await exchange.Find<AuctionInfo>($"{auctions}/open?after={after}&wait={PatientClient.WaitSeconds}") is { } open)
            {
                after = open.Id;
                if (once)
                {
                    await TakePart($"auctions/{open.Id}");
                    return;
                }

                await Survive(() => TakePart($"auctions/{open.Id}"));
            }
        }
    }

    /// <summary>What spoils one day must not keep the member out of the next.</summary>
    private async Task Survive(Func<Task> auction)
    {
        try
        {
            await auction();
        }
        catch (Exception error)
            when (error is not (OperationCanceledException or RefusalException { Code: Refusal.Unauthenticated }))
        {
            Array.ForEach(error.Message.Split('\n'), line => note($"error: {line}"));
        }
    }

    private async Task CatchUp(string auction)
    {
        try
        {
            if (await exchange.Get<Statement>($"{auction}/statement") is { Award: { } award } statement)
            {
                await using var optimiser = prepare(await exchange.Get<Terms>($"{auction}/terms"));
                await optimiser.Conclude(statement, award);
            }
        }
        catch (RefusalException refusal) when (refusal.Code == Refusal.NotRegistered)
        {
            // The member was enrolled after that auction.
        }
    }

    private async Task TakePart(string auction)
    {
        var terms = await exchange.Get<Terms>($"{auction}/terms");
        var query = await exchange.Get<Query>($"{auction}/query");
        note(Invariant($"The auction for {terms.Delivery.Day:O} is open."));
        await using var optimiser = prepare(terms);
        if (query is { Registered: false, Deadline: { } deadline })
        {
            // An exchange of version 0.1 refuses a field that it does not know.
            var registration = await optimiser.Register(deadline);
            await exchange.Put($"{auction}/registration", terms.OnNetwork ? registration : registration with { StatesMeter = false });
        }

        while (query.Deadline is not null)
        {
            if (query is { TrialPrices: not null, Answered: false })
            {
                await Answer(auction, optimiser, query);
            }

            var round = query.Round;
            do
            {
                query = await exchange.Get<Query>($"{auction}/query?after={round}&wait={PatientClient.WaitSeconds}");
            }
            while (query.Round <= round && query.Deadline is not null);
        }

        var statement = await exchange.Get<Statement>($"{auction}/statement");
        var award = statement.Award
            ?? throw new RefusalException(Refusal.NotSettled, query.Reason ?? "The member was not registered.");
        await optimiser.Conclude(statement, award);
    }

    private async Task Answer(string auction, IOptimiser optimiser, Query query)
    {
        try
        {
            await exchange.Put($"{auction}/rounds/{query.Round}/answer", await optimiser.Reply(query));
        }
        catch (Exception error) when (error is OptimiserException or RefusalException { Status: 409 or 422 })
        {
            // Earlier answers can still be awarded, so the agent has to stay to the end.
            note($"warning: round {query.Round} was not answered. {error.Message}");
        }
    }
}
