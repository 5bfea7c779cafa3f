using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Running;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Networks;

/// <summary>A market's network as it is kept.</summary>
internal sealed record StoredNetwork(NetworkLimits Limits, PackedFeeder? Feeder);

/// <summary>Keeps each market's feeder and limits. A change applies from the next auction on.</summary>
internal sealed class MarketNetworks(Database database, MeteredDays days, RuleBook rules, TimeProvider time)
{
    private const int MostProblems = 100;

    public async Task<StoredNetwork?> Find(Guid market) =>
        await database.Read(db => db.Networks.SingleOrDefaultAsync(row => row.Market == market)) is { } row
            ? new(StoredValues.Parse<NetworkLimits>(row.Limits), row is { FeederName: { } name, Feeder: { } gzip } ? new(name, gzip) : null)
            : null;

    public async Task<NetworkInfo> Describe(Guid market)
    {
        var roster = await days.Roster(market);
        var network = Require.Found(await Find(market), "network");
        var today = Schedule.Today(roster.Market.Settings, time.GetUtcNow());
        return Describe(network, roster.Market.Settings, roster.Members.Where(member => member.Until is not { } last || last > today));
    }

    /// <summary>The network, with what keeps an auction of these members from starting.</summary>
    public NetworkInfo Describe(StoredNetwork network, MarketSettings settings, IEnumerable<MemberInfo> members)
    {
        var feeder = network.Feeder?.Unpack();
        var problems = NetworkChecks.Problems(network.Limits, feeder, members);
        var rule = settings.Rule ?? rules.Default;
        if (rules.Rules[rule](0) is not AutoRule)
        {
            problems = problems.Prepend($"The rule {rule} cannot keep a network's limits. Choose auto, or remove the network.");
        }

        var info = feeder is null
            ? null
            : new FeederInfo(
                feeder.Name, [.. feeder.Buses.Where(feeder.IsSupplied).Select(bus => new BusInfo(bus.Index, bus.Name))], [.. feeder.Notes]);
        return new(network.Limits, info, [.. problems.Take(MostProblems)]);
    }

    public async Task<NetworkInfo> SetLimits(Guid market, NetworkLimits limits)
    {
        NetworkChecks.Check(limits, await days.Roster(market));
        return await Change(market, row => row.Limits = StoredValues.Json(limits));
    }

    public async Task<NetworkInfo> SetFeeder(Guid market, string name, ReadOnlyMemory<byte> file)
    {
        await days.Roster(market);
        var feeder = PackedFeeder.Pack(name, file);
        return await Change(market, row =>
        {
            row.FeederName = feeder.Name;
            row.Feeder = feeder.Gzip;
        });
    }

    public async Task Remove(Guid market)
    {
        await days.Roster(market);
        await database.Write(db => db.Networks.Where(row => row.Market == market).ExecuteDeleteAsync());
    }

    /// <summary>Refuses members who are not on a bus of the market's feeder, if it has one.</summary>
    public async Task RequireBuses(Guid market, params IEnumerable<MemberInfo> members)
    {
        if ((await Find(market))?.Feeder?.Unpack() is { } feeder)
        {
            Refuse([.. members.Select(member => NetworkChecks.BusProblem(feeder, member.Name, member.Bus)).OfType<string>()]);
        }
    }

    public static void Refuse(string[] problems)
    {
        const int MostShown = 10;
        Require.That(problems is [], string.Join('\n', problems.Take(MostShown)) + (problems.Length > MostShown ? "\nAnd more." : ""));
    }

    private async Task<NetworkInfo> Change(Guid market, Action<MarketNetworkRow> change)
    {
        await database.Write(async db =>
        {
            await db.Lock(market);
            var row = await db.Networks.AsTracking().SingleOrDefaultAsync(row => row.Market == market)
                ?? db.Add(new MarketNetworkRow { Market = market, Limits = StoredValues.Json(new NetworkLimits()) }).Entity;
            change(row);
            return row.Market;
        });
        return await Describe(market);
    }
}
