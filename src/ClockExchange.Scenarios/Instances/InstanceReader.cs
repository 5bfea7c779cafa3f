using ClockExchange.Prosumers;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using static ClockExchange.Scenarios.ProductLayout;

namespace ClockExchange.Scenarios.Instances;

/// <summary>Reads the format of the paper's authors: an object from each prosumer's name to its parameters.</summary>
internal static class InstanceReader
{
    /// <summary>The format has no grid prices; these are the paper's.</summary>
    public static PriceBand Band { get; } = new(0, 80);

    public static Scenario Read(string file, IEnumerable<MappingEntry> entries)
    {
        var problems = new Problems(file);
        var names = new MemberNames(problems);
        var members = new List<(string Name, IDevice Device, bool Joint)>();
        var (slots, kinds) = (0, 1);
        foreach (var batch in entries.Chunk(32))
        {
            slots = slots > 0 ? slots : CountSlots(file, batch);
            foreach (var entry in batch)
            {
                names.Claim(entry.Key, entry.Line, slots * kinds);
                if (ReadDevice(entry, slots, problems) is ({ } device, var joint))
                {
                    members.Add((entry.Key, device, joint));
                    kinds = joint ? 2 : kinds;
                }
            }
        }

        problems.ThrowIfAny();
        if (members.Count == 0)
        {
            throw new InputException($"{file}: the file holds no prosumers.");
        }

        var layout = new ProductLayout(new(slots, 1), kinds == 2 ? [Energy, Flexibility] : [Energy]);
        return new(file, layout.Products((_, _) => Band),
            [.. members.Select(
                member => new Prosumer(member.Name, member.Joint ? member.Device : layout.Place(member.Device, Energy)))]);
    }

    /// <summary>The commonest length of a list, so that an error blames the odd list even if it comes first.</summary>
    private static int CountSlots(string file, MappingEntry[] first)
    {
        var lengths =
            from prosumer in first
            from field in (prosumer.Value as Mapping)?.Entries ?? []
            let length = field.Value.Length ?? 0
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

    private static (IDevice? Device, bool Joint) ReadDevice(MappingEntry entry, int slots, Problems problems)
    {
        var place = Spelling.Shorten(entry.Key);
        if (entry.Value is not Mapping mapping)
        {
            problems.Add(entry.Line, place, $"expected a prosumer's parameters in {{ }}, but found {entry.Value.Shown}");
            return default;
        }

        var fields = new Fields(mapping, place, problems);
        if (fields.Choice("type", InstanceTypes.Names) is not { } name)
        {
            return default;
        }

        fields.Expect(InstanceTypes.All[name].Keys);
        return (InstanceTypes.All[name].Read(fields, slots), InstanceTypes.All[name].Joint);
    }
}
