using ClockExchange.Prosumers;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios.Instances;

/// <summary>Reads the format of the paper's authors: an object from each prosumer's name to its parameters.</summary>
internal static class InstanceReader
{
    /// <summary>The format has no grid prices; these are the paper's.</summary>
    public static PriceBand Band { get; } = new(0, 80);

    public static Scenario Read(string file, IEnumerable<Entry> entries)
    {
        var problems = new Problems(file);
        var names = new MemberNames(problems);
        var members = ImmutableArray.CreateBuilder<Prosumer>();
        var slots = 0;
        foreach (var batch in entries.Chunk(32))
        {
            slots = slots > 0 ? slots : CountSlots(file, batch);
            foreach (var entry in batch)
            {
                names.Claim(entry.Key, entry.Line, slots);
                if (ReadDevice(entry, slots, problems) is { } device)
                {
                    members.Add(new(entry.Key, device));
                }
            }
        }

        problems.ThrowIfAny();
        return members.Count > 0
            ? new(file, [.. Enumerable.Range(0, slots).Select(slot => new Product("energy", slot, Band))], members.DrainToImmutable())
            : throw new InputException($"{file}: the file holds no prosumers.");
    }

    /// <summary>The commonest length of a list, so that an error blames the odd list even if it comes first.</summary>
    private static int CountSlots(string file, Entry[] first)
    {
        var lengths =
            from prosumer in first
            from field in (prosumer.Value as Mapping)?.Entries ?? []
            let length = field.Value switch { Numbers list => list.Values.Length, Sequence list => list.Items.Count, _ => 0 }
            where length > 0
            group (Prosumer: prosumer.Key, Field: field) by length;
        var commonest = lengths.MaxBy(group => group.Count());
        if (commonest is { Key: > InputLimits.Slots })
        {
            var (prosumer, field) = commonest.First();
            throw new InputException(Problems.Describe(
                file,
                field.Line,
                $"{Spelling.Shorten(prosumer)}.{Spelling.Shorten(field.Key)}",
                $"{commonest.Key} slots are more than the limit of {InputLimits.Slots}"));
        }

        return commonest?.Key ?? 1;
    }

    private static IDevice? ReadDevice(Entry entry, int slots, Problems problems)
    {
        var place = Spelling.Shorten(entry.Key);
        if (entry.Value is not Mapping mapping)
        {
            problems.Add(entry.Line, place, $"expected a prosumer's parameters in {{ }}, but found {entry.Value.Shown}");
            return null;
        }

        var fields = new Fields(mapping, place, problems);
        if (fields.Choice("type", InstanceTypes.Names) is not { } name)
        {
            return null;
        }

        fields.Expect(InstanceTypes.All[name].Keys);
        return InstanceTypes.All[name].Read(fields, slots);
    }
}
