using ClockExchange.Agent.Evcc;
using ClockExchange.Agent.Mqtt;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Series;

namespace ClockExchange.Agent;

/// <summary>Who decides for a member, and who in its home is told.</summary>
/// <param name="Folder">Where the awards are written.</param>
public sealed record HomeSettings(string Folder)
{
    /// <summary>What describes the member, unless <see cref="Command"/> decides for it.</summary>
    public PrivateFile? File { get; init; }

    /// <summary>The member's own optimiser.</summary>
    public string? Command { get; init; }

    /// <summary>Where evcc's optimiser listens, if it is to plan the household.</summary>
    public Uri? Evcc { get; init; }

    public MqttSettings? Mqtt { get; init; }
}

/// <summary>Joins the bidding loop to a home: its optimiser, its award files and its broker.</summary>
public sealed class HomeAgent(HomeSettings settings, TimeProvider time, Action<string> note, CancellationToken cancellation)
{
    private readonly AwardFiles files = new(settings.Folder, note);
    private readonly ChargeTopics charges = new(settings.Mqtt?.Charges ?? [], note);

    /// <summary>Finds mistakes now, and not when an auction opens.</summary>
    /// <exception cref="InputException">The file is wrong, or does not go with the other settings.</exception>
    public void Check()
    {
        if (settings.File?.Check() is { } device && HomeOf(device) is { } home)
        {
            _ = charges.Match(home.Terms);
            if (settings.Evcc is not null)
            {
                EvccHome.Check(home.Terms);
            }
        }
    }

    /// <inheritdoc cref="BiddingAgent.Run"/>
    public async Task Run(ExchangeClient client, bool once)
    {
        var exchange = new PatientClient(client, note, cancellation);
        using var evcc = settings.Evcc is { } address ? new EvccClient(address, cancellation) : null;
        HomeLink? link = null;
        if (settings.Mqtt is { } mqtt && await exchange.Get<Identity>("me") is { Member: not null } member)
        {
            link = new(mqtt, member, charges, client, files, time, note);
        }

        await using (link)
        {
            await (link?.Start(cancellation) ?? Task.CompletedTask);
            await new BiddingAgent(exchange, terms => Prepare(terms, evcc, link), note) { HasAward = files.Exist }.Run(once);
        }
    }

    private IOptimiser Prepare(Terms terms, EvccClient? evcc, HomeLink? link)
    {
        void Conclude(Statement statement, PlannedDay? day)
        {
            files.Write(terms.Delivery, statement, day);
            link?.Wake();
        }

        if (settings.File is null)
        {
            return new ExternalOptimiser(settings.Command!, terms, statement => Conclude(statement, null), cancellation);
        }

        var day = terms.Delivery.Day;
        Dictionary<string, double> states = [];
        var device = settings.File.Build(terms, stated => states = StartingStates.Of(stated, files.LatestBefore(day), day), note);
        if (HomeOf(device) is not { } home)
        {
            return new DeviceOptimiser(device, (statement, _) => Task.Run(() => Conclude(statement, null)));
        }

        if (charges.Names is [_, ..])
        {
            foreach (var (battery, charge) in new StartingCharges(charges, files, time, note).For(home.Terms, terms.Delivery))
            {
                states[battery] = charge;
            }

            // The file's warnings have been given.
            home = (Household)settings.File.Build(terms, _ => states, warn: _ => { });
        }

        return evcc is not null
            ? new EvccOptimiser(new(home), evcc, Conclude, note)
            : new DeviceOptimiser(
                home, (statement, plan) => Task.Run(() => Conclude(statement, new(plan!, home.PlanAlone().CostBeside(plan!)))));
    }

    private Household? HomeOf(IDevice device) => device is Household || (settings.Evcc is null && charges.Names is [])
        ? device as Household
        : throw new InputException("--evcc and --charge-topic need a household, which is a member with 'devices'.");
}
