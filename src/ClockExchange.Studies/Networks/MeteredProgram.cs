using ClockExchange.Network;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Studies.Networks;

/// <summary>One member's part of a model on a network: its package, and the flow through its meter.</summary>
internal sealed class MeteredProgram
{
    private readonly ImmutableArray<Product> products;
    private readonly NetworkDay network;

    public MeteredProgram(Model model, Prosumer member, ImmutableArray<Product> products, NetworkDay network)
    {
        this.products = products;
        this.network = network;
        var first = model.Columns.Count;
        var (package, meter) = member.Device is Household home ? home.AddWithMeter(model) : (member.Device.AddTo(model), null);
        Program = new(member, package, first);
        Meter = meter ?? [.. Slots.Select(slot => Linear.Sum(CarriedIn(slot).Select(j => package[j])))];
    }

    public MemberProgram Program { get; }

    public Linear[] Meter { get; }

    private IDevice Device => Program.Member.Device;

    private IEnumerable<int> Slots => Enumerable.Range(0, network.Terms.Slots);

    public double[] MeterIn(Solution solution) => [.. Meter.Select(flow => solution[flow])];

    /// <summary>How it would run its part of a solution; null if it is a home that cannot.</summary>
    public MemberRun? Run(Solution solution) => Run(Program.PackageIn(solution), MeterIn(solution));

    public MemberRun? Run(double[] package, double[] meter)
    {
        if (Device is not Household home)
        {
            return new(package, meter, Device.Value(package));
        }

        try
        {
            // A solution with fractional binaries may trade more than the meter carries, or flows that the devices cannot have.
            var flows = home.Schedule(new double[package.Length], meter).Meter;
            var index = ProductIndex.Of(products);
            foreach (var (slot, flow) in flows.Index())
            {
                package[index.Energy(slot)] = Math.Clamp(package[index.Energy(slot)], Math.Min(0, flow), Math.Max(0, flow));
            }

            var plan = home.Schedule(package, flows);
            return new(package, plan.Meter, home.Value(plan, package));
        }
        catch (NoScheduleException)
        {
            return null;
        }
    }

    /// <summary>Its best package at the products' prices and those of its place.</summary>
    public Response Respond(double[] prices, double[] networkPrices)
    {
        if (Device is not Household home)
        {
            double Surcharge(Product product) => network.Carries(product.Kind) ? networkPrices[product.Slot] : 0;
            return Program.Member.Respond([.. products.Select((product, j) => prices[j] + Surcharge(product))]);
        }

        var package = new double[prices.Length];
        var meter = new double[networkPrices.Length];
        var gap = home.Answer(new Quote([.. prices]), networkPrices, package, meter);
        var value = home.Value(home.Schedule(package, meter), package) + gap;
        return new(Program.Member.Name, package, value - Vectors.Dot(prices, package) - Vectors.Dot(networkPrices, meter));
    }

    private IEnumerable<int> CarriedIn(int slot) =>
        Enumerable.Range(0, products.Length).Where(j => products[j].Slot == slot && network.Carries(products[j].Kind));
}

/// <summary>What a member trades, what its meter then shows, and what that is worth to it.</summary>
internal sealed record MemberRun(double[] Package, double[] Meter, double Value);
