using ClockExchange.Network;
using ClockExchange.Prosumers;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.FullInformation;

/// <summary>What makes up the difference between the members' purchases and sales.</summary>
public enum Balance
{
    /// <summary>The operator trades it with the grid.</summary>
    External,

    /// <summary>There must be none, as in the paper's welfare problem.</summary>
    Strict,
}

/// <summary>A package for each member of a <see cref="WelfareProblem"/>, and their values less the external cost.</summary>
public sealed record ValuedAllocation(double[][] Packages, double Welfare)
{
    public static ValuedAllocation? Better(ValuedAllocation? one, ValuedAllocation? other) =>
        one is null || other?.Welfare > one.Welfare ? other : one;
}

/// <summary>Every member's answer to some prices. The sum of their utilities and gaps bounds the Lagrange dual there.</summary>
public sealed record Answers(double[] Prices, Response[] Responses)
{
    private readonly double utility = Responses.Sum(response => response.Utility + response.Gap);

    /// <summary>On a network, what all its room is worth at the prices of its limits. It is a part of the dual.</summary>
    public double Rent { get; init; }

    public double Dual => utility + Rent;

    public double[][] Packages => Array.ConvertAll(Responses, response => response.Package);
}

/// <summary>A market as one who knew every preference would see it.</summary>
public sealed class WelfareProblem(Scenario scenario, Balance balance, int threads)
{
    public Balance Balance => balance;

    public int Threads => threads;

    public ImmutableArray<Product> Products => scenario.Products;

    public NetworkTerms? Network => scenario.Network;

    /// <summary>The members by name, so that the order of the file reaches no result.</summary>
    public Prosumer[] Members { get; } = [.. scenario.Members.OrderBy(member => member.Name, StringComparer.Ordinal)];

    public Market Market { get; } =
        new(scenario.Products, scenario.Members.Select(member => new Member(member.Name, member.Limits)));

    public WelfareProblem WithGrid() => new(scenario, Balance.External, threads);

    public T[] ForEach<T>(int count, Func<int, T> work, CancellationToken cancellation)
    {
        var results = new T[count];
        Cores.For(count, threads, i => results[i] = work(i), cancellation);
        return results;
    }

    /// <summary>Adds a member to a model. With the grid at hand no price leaves its range, which some members can use.</summary>
    public MemberProgram Add(Model model, Prosumer member)
    {
        var first = model.Columns.Count;
        return new(member, balance == Balance.External ? member.Device.AddWithinBands(model) : member.Device.AddTo(model), first);
    }

    /// <summary>Adds the grid's trade of a product, and returns the number of the row that balances it.</summary>
    public int AddBalance(Model model, IEnumerable<MemberProgram> members, int product)
    {
        var most = balance == Balance.External ? Market.MaxVolume[product] : 0;
        var import = model.Continuous(0, most);
        var export = model.Continuous(0, most);
        model.Gain((Products[product].PriceRange.Low * export) - (Products[product].PriceRange.High * import));
        return model.Equal(MemberProgram.Excess(members, product), import - export);
    }

    public Answers Ask(double[] prices, CancellationToken cancellation) =>
        new(prices, ForEach(Members.Length, i => Members[i].Respond(prices), cancellation));

    public double[] ExcessDemand(double[][] packages)
    {
        var excess = new double[Products.Length];
        Array.ForEach(packages, package => Vectors.AddScaled(excess, 1, package));
        return excess;
    }

    /// <summary>Values packages as the members themselves do. It returns null if they must balance and do not.</summary>
    public ValuedAllocation? Evaluate(double[][] packages, CancellationToken cancellation)
    {
        packages = balance == Balance.Strict ? LeaveToSuppliers(packages) : packages;
        return GridCost(packages) is { } cost
            ? new(packages, ForEach(Members.Length, i => Members[i].Device.Value(packages[i]), cancellation).Sum() - cost)
            : null;
    }

    /// <summary>What the operator pays the grid. It returns null if the packages must balance and do not.</summary>
    public double? GridCost(double[][] packages)
    {
        var excess = ExcessDemand(packages);
        if (balance == Balance.Strict
            && excess.Where((volume, j) => Math.Abs(volume) > 1e-6 + (1e-9 * Market.MaxVolume[j])).Any())
        {
            return null;
        }

        return balance == Balance.Strict
            ? 0
            : excess.Select((volume, j) => volume * Products[j].PriceRange.GridPrice(volume)).Sum();
    }

    /// <summary>
    /// A member with a supplier of its own can trade less locally, so those on the long side give up what is over.
    /// </summary>
    private double[][] LeaveToSuppliers(double[][] packages)
    {
        var (excess, cut) = (ExcessDemand(packages), Array.ConvertAll(packages, package => package.ToArray()));
        var supplied = cut.Where((_, i) => Members[i].Alone is not null).ToList();
        for (var j = 0; j < excess.Length; j++)
        {
            var side = supplied.FindAll(package => package[j] * excess[j] > 0);
            var kept = Math.Max(0, 1 - (excess[j] / side.Sum(package => package[j])));
            side.ForEach(package => package[j] *= kept);
        }

        return cut;
    }
}
