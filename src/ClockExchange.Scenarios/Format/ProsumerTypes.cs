using ClockExchange.Prosumers;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Keys;
using ClockExchange.Scenarios.Networks;

namespace ClockExchange.Scenarios.Format;

/// <summary>A kind of member that is one prosumer of the paper.</summary>
/// <param name="Keys">Its keys, under the name of its type.</param>
/// <param name="Read">Builds the device over all the market's products. It returns null after a problem.</param>
internal sealed record ProsumerType(KeyTable Keys, Func<Section, ProductLayout, IDevice?> Read)
{
    public static KeyTable Table(string type, params Key[] keys) =>
        new(type, [Key.Text("name", "A name that no other member has"), Key.Type(type), .. keys, NetworkKeys.Bus]);
}

internal static class ProsumerTypes
{
    public static IReadOnlyList<ProsumerType> All { get; } =
    [
        TraderTypes.Consumer, TraderTypes.Producer, StoreTypes.Storage, TraderTypes.SwitchedLoad, StoreTypes.FlexibleEv,
        TraderTypes.Dso,
    ];

    private static string[] Names { get; } = [.. All.Select(type => type.Keys.Name)];

    public static IDevice? Read(Fields member, ProductLayout layout)
    {
        if (member.Choice("type", Names) is not { } name)
        {
            return null;
        }

        var type = All[Array.IndexOf(Names, name)];
        return type.Read(new(member, type.Keys), layout);
    }

    extension(Section member)
    {
        /// <summary>Blames a key that is of no use unless the market trades this kind.</summary>
        public void Needs(string kind, string key, ProductLayout layout)
        {
            if (member.Has(key) && !layout.Has(kind))
            {
                member.Fields.Reject(key, $"this needs the product kind '{kind}'; give it a price band under 'products'");
            }
        }

        /// <summary>
        /// Builds a device that knows only these kinds, unless something was wrong, and places it in the market.
        /// </summary>
        public IDevice? Build(
            ProductLayout layout, string[] kinds, Func<IDevice> build, string lowerLimit = "type", string? upperLimit = null) =>
            layout.Horizon.IsKnown
                ? member.Fields.Build(() => layout.Place(build(), kinds), lowerLimit, upperLimit ?? lowerLimit)
                : null;
    }
}
