using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Format;

/// <summary>The members of one day. They are read in order, and the households are then built on all cores.</summary>
internal sealed class MemberList(ProductLayout layout, HouseholdReader households, Problems problems)
{
    private readonly List<(string Name, Fields Fields, IDevice? Device, HouseholdTerms? Terms)> members = [];

    /// <summary>Whether the households are built for prices by place.</summary>
    public bool OnNetwork { get; init; }

    public IEnumerable<(string Name, Fields Fields)> Entries => members.Select(member => (member.Name, member.Fields));

    public void Read(Section top, bool hasFee)
    {
        var names = new MemberNames(problems);
        foreach (var fields in top.Fields.Items("members", "member"))
        {
            var name = fields.Text("name");
            if (name is not null)
            {
                names.Claim(name, fields.LineOf("name"), layout.Count);
            }

            if (fields["devices"] is not null)
            {
                members.Add((name ?? "", fields, null, households.Read(fields, name ?? "") with { OnNetwork = OnNetwork }));
            }
            else if (fields["type"] is null)
            {
                fields.Missing("type", "; a household has a list of 'devices' in its place");
            }
            else
            {
                members.Add((name ?? "", fields, ProsumerTypes.Read(fields, layout), null));
            }
        }

        if (hasFee && members.Find(member => member.Terms is null).Name is { } prosumer)
        {
            top.Fields.Reject(
                "localFee", $"only households can count this fee, but {Spelling.Quote(prosumer)} is a prosumer of the paper");
        }
    }

    /// <summary>The terms of the households of a file that had no problem. Nothing is solved for them.</summary>
    public ImmutableArray<NamedHome> Homes(ImmutableArray<Product> products) =>
    [
        .. from member in members
           where member.Terms is not null
           select new NamedHome(member.Name, member.Terms! with { Products = products }),
    ];

    /// <summary>Builds the members of a file that had no problem. Each household solves its plan alone.</summary>
    /// <exception cref="InputException">A household's load does not fit through its connection.</exception>
    public ImmutableArray<Prosumer> Build(ImmutableArray<Product> products, List<Warning> warnings)
    {
        var devices = new IDevice[members.Count];
        var overloads = new NoScheduleException?[members.Count];
        Cores.For(members.Count, Environment.ProcessorCount, i =>
        {
            try
            {
                devices[i] = members[i].Device ?? new Household(members[i].Terms! with { Products = products });
            }
            catch (NoScheduleException error)
            {
                overloads[i] = error;
            }
        }, CancellationToken.None);

        var when = layout.Horizon.Day is { } day ? Invariant($" on {day.Date:uuuu-MM-dd}") : "";
        foreach (var (i, member) in members.Index())
        {
            warnings.AddRange(((devices[i] as Household)?.Warnings ?? []).Select(text => new Warning(member.Name, text)));
            if (overloads[i] is { } overload)
            {
                member.Fields.Reject(overload.Overflows ? "importLimit" : "exportLimit", $"no feasible schedule{when}: {overload.Message}");
            }
        }

        problems.ThrowIfAny();
        return [.. members.Select((member, i) => new Prosumer(member.Name, devices[i]))];
    }
}
