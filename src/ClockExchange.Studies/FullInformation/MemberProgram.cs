using ClockExchange.Prosumers;
using ClockExchange.Solvers;

namespace ClockExchange.Studies.FullInformation;

/// <summary>One member's part of a larger model.</summary>
/// <param name="Member">Whose it is.</param>
/// <param name="Package">Its volumes.</param>
/// <param name="First">Its first variable.</param>
public sealed record MemberProgram(Prosumer Member, Linear[] Package, int First)
{
    /// <summary>What these members buy of a product, less what they sell.</summary>
    public static Linear Excess(IEnumerable<MemberProgram> members, int product) =>
        Linear.Sum(members.Select(member => member.Package[product]));

    public double[] PackageIn(Solution solution) =>
        [.. Package.Select((volume, j) => Math.Clamp(solution[volume], Member.Limits.Least[j], Member.Limits.Most[j]))];
}
