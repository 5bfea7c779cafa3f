using System.Security.Cryptography;
using System.Text;
using NodaTime;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>A first scenario, with comments that say what to change. By default its prices and homes are made up.</summary>
/// <param name="Name">The title, as YAML.</param>
/// <param name="Zone">The zone of local days.</param>
/// <param name="Days">The days that it is known to work for.</param>
/// <param name="SlotMinutes">The length of a slot.</param>
/// <param name="Currency">The code of the currency.</param>
public sealed record Draft(string Name, DateTimeZone Zone, DateInterval Days, int SlotMinutes, string Currency)
{
    public const string DefaultCurrency = "EUR";
    public const string MadeUp = "# a made-up";
    public const string MadeUpImport = $"import: 0.30  {MadeUp} price: put in what you pay for a kWh";
    public const string MadeUpExport = $"export: 0.06  {MadeUp} price: put in what you get for a kWh";

    private const string Seal = "# Until you edit this file, 'clockx init' may write it anew: ";

    /// <summary>The lines under <c>grid</c>.</summary>
    public string[] Grid { get; init; } = [MadeUpImport, MadeUpExport];

    /// <summary>The lines under <c>members</c>.</summary>
    public string[] Members { get; init; } =
    [
        "- name: Sunny house",
        "  devices:",
        """    - {type: load, profile: {daily: {"07:00": 0.5, "17:00": 1.2, "22:00": 0.2}, unit: kW}}""",
        "    - type: solar  # a day of 1 kWp hour by hour, times the roof's 9 kWp",
        "      profile:",
        "        daily: [0, 0, 0, 0, 0, 0, 0, 0.1, 0.25, 0.4, 0.55, 0.65, 0.7, 0.65, 0.55, 0.4, 0.25, 0.1, 0, 0, 0, 0, 0, 0]",
        "        unit: kW",
        "        factor: 9",
        "    - {type: battery, capacity: 10, power: 5, initial: 3}",
        "- name: Family house",
        "  devices:",
        """    - {type: load, profile: {daily: {"06:30": 0.8, "17:00": 1.6, "22:00": 0.3}, unit: kW}}""",
        """    - {type: ev, arrival: "14:00", departure: "21:00", energy: 10, power: 7.4}""",
        "- name: Corner shop",
        "  tariff: {import: 0.26}",
        "  devices:",
        """    - {type: load, profile: {daily: {"08:00": 2.5, "19:00": 0.6}, unit: kW}}""",
    ];

    public int Homes { get; init; } = 3;

    /// <summary>The households that were found in files.</summary>
    public IReadOnlyList<HomeSummary> Understood { get; init; } = [];

    public bool HasMadeUpPrices => Array.Exists(Grid, line => line.Contains(MadeUp, StringComparison.Ordinal));

    public string Text => Sealed(Body);

    private string Body => Invariant($$$"""
        # A scenario for clockx. 'clockx clear THIS_FILE --out out' clears its first day, and leaves out/report.html.
        # Add '--to {{{Days.End:uuuu-MM-dd}}}' for every day until then. Energy is in kWh, power in kW, and prices per kWh.
        format: 1
        name: {{{Name}}}
        timeZone: {{{Zone.Id}}}  # of local days, and of stamps for which a file states none
        start: {{{Days.Start:uuuu-MM-dd}}}
        slot: {{{SlotMinutes}}}min
        currency: {{{Currency}}}

        # What the community pays and gets at the grid. It is also the tariff of each member that has none of its own.
        # By the time of day:  import: {daily: {"07:00": 0.32, "22:00": 0.20}}
        # From spot prices:    import: {file: spot.csv, unit: {{{Currency}}}/MWh, factor: 1.2, charge: 0.15}
        grid:
        {{{Indented(Grid)}}}

        # The network's charge on each kWh bought from another member.
        localFee: 0

        # A member may also have 'tariff: {import: 0.28, export: 0.05}', an 'importLimit' and an 'exportLimit', and these devices:
        #   - {type: load, profile: {file: meter.csv, column: import, unit: kWh}}
        #   - {type: battery, capacity: 10, power: 5, efficiency: 0.95, initial: 3}
        #   - {type: ev, arrival: "18:00", departure: "07:00", energy: 12, power: 11}
        #   - {type: heatPump, power: 2.5, cop: 3.5, heatLoss: 0.18, outdoor: 5, least: 20, most: 22}
        #   - {type: appliance, power: 0.7, duration: 2, earliest: "08:00", latest: "18:00"}
        # A meter's data already holds the devices that a home had then, so add only new ones to it.
        members:
        {{{Indented(Members)}}}

        """);

    /// <summary>Whether a file is a draft just as it was written, so that nothing is lost by replacing it.</summary>
    public static bool IsUnedited(string text) =>
        text.LastIndexOf(Seal, StringComparison.Ordinal) is > 0 and var end && text == Sealed(text[..(end - 1)]);

    private static string Sealed(string body) =>
        $"{body}\n{Seal}{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)))[..12]}\n";

    private static string Indented(string[] lines) => string.Join('\n', lines.Select(line => "  " + line));
}
