using ClockExchange.Network;
using ClockExchange.Network.Margins;
using ClockExchange.Series;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Networks;

/// <summary>The terms that an auction has only on a network. No member is shown them.</summary>
/// <param name="Limits">The limits, with one power a slot for each load.</param>
/// <param name="Feeder">The model, if there is one.</param>
/// <param name="Places">One for each member of the auction, in their order.</param>
/// <param name="Margins">The room that is left for forecast error.</param>
public sealed record NetworkPlan(NetworkLimits Limits, PackedFeeder? Feeder, Place[] Places, Margin[] Margins)
{
    /// <exception cref="InputException">The feeder is damaged, or lacks a bus.</exception>
    public NetworkTerms ToTerms(Delivery delivery, Participant[] members)
    {
        var hours = delivery.SlotMinutes / 60.0;
        var feeder = Feeder?.Unpack();
        Bus? Find(string? bus) => feeder is null
            ? null
            : feeder.FindSupplied(bus ?? "", out var problem) ?? throw new InputException($"Something is on bus {bus}, {problem}.");
        ImmutableArray<double> Energy(IEnumerable<NetworkLoad> some) =>
            [.. Enumerable.Range(0, delivery.Slots).Select(slot => hours * some.Sum(load => load.Power[slot]))];

        var loads = Limits.Loads ?? [];
        var names = members.ToDictionary(member => member.Id, member => member.Name);
        var groups = (Limits.Groups ?? []).Select(group => new GroupLimit(
            $"group {group.Name}",
            group.Limit,
            [.. group.Members.Distinct().Select(names.GetValueOrDefault).OfType<string>()],
            Energy(Array.FindAll(loads, load => load.Group == group.Name))));
        if (Limits.Transformer is { } rating)
        {
            groups = groups.Prepend(new("transformer", rating, [.. names.Values], Energy(loads)) { IsTransformer = true });
        }

        return new(delivery.Slots, hours, members.Index().ToDictionary(each => each.Item.Name, each => Find(Places[each.Index].Bus)))
        {
            Feeder = feeder,
            LeastVoltage = Limits.Voltage?.Least ?? NetworkTerms.UsualLeastVoltage,
            MostVoltage = Limits.Voltage?.Most ?? NetworkTerms.UsualMostVoltage,
            MostLoading = Limits.Loading,
            PowerFactor = Limits.PowerFactor,
            Groups = [.. groups],
            OtherLoads = feeder is null ? [] : [.. loads.Select(load => new OtherLoad(Find(load.Bus)!, Energy([load])))],
            Margins = [.. Margins],
        };
    }
}

/// <summary>A member on the network.</summary>
/// <param name="Bus">The index or name of its bus.</param>
/// <param name="Expected">Its forecast net kWh in each slot, which count as load if it does not bid.</param>
public sealed record Place(string? Bus, double[]? Expected);
