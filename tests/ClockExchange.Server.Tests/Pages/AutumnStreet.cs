using System.Text;
using NodaTime;

namespace ClockExchange.Server.Tests.Pages;

/// <summary>The files of twenty made-up homes in October 2026, whose 25th has 25 hours.</summary>
internal static class AutumnStreet
{
    /// <summary>The first homes have agents.</summary>
    public const int Agents = 3;

    /// <summary>The grid operator's report lacks this home.</summary>
    public const int Late = 7;

    /// <summary>This home's last day is the 15th.</summary>
    public const int Leaver = 19;

    public static readonly string[] Names =
    [
        "Ada Berg", "Bruno Öztürk", "Clara Weiß", "Dario Novak", "Elif Kaya", "Felix Gruber", "Greta Huber", "Hanna Maier",
        "Ivo Pichler", "Jana Moser", "Karl Steiner", "Lena Hofer", "Milan Leitner", "Nora Fuchs", "Otto Eder", "Pia Winkler",
        "Rosa Schmid", "=Bakery & <b>Sons</b>", "Tom Reiter", "Ulla Lang",
    ];

    private static readonly DateTimeZone Vienna = DateTimeZoneProviders.Tzdb["Europe/Vienna"];

    private static readonly ZonedDateTime[] Slots =
    [
        .. Enumerable.Range(0, (31 * 96) + 4)
            .Select(slot => Vienna.AtStartOfDay(new(2026, 10, 1)) + Duration.FromMinutes(15 * slot)),
    ];

    private static IEnumerable<int> Homes => Enumerable.Range(0, Names.Length);

    /// <summary>As a German spreadsheet saves it.</summary>
    public static string MemberList => "Name;Zählpunkte;Bezugspreis (ct);Beitritt;Austritt;Agent;Anschrift\r\n" + string.Concat(
        Homes.Select(home => $"{Names[home]};{Meter(home, false)}{(HasRoof(home) ? $", {Meter(home, true)}" : "")};"
            + $"{(home % 5 == 4 ? "28,5" : "")};01.10.2026;{(home == Leaver ? "15.10.2026" : "")};"
            + Invariant($"{(home < Agents ? "ja" : "nein")};Lindenweg {home + 1}\r\n")));

    /// <summary>Day-ahead prices of the 25th, which are lowest at noon.</summary>
    public static string Prices => "time,price (EUR/MWh)\n" + string.Concat(Slots.Where(slot => slot is { Day: 25, Minute: 0 })
        .Select(slot => Invariant($"{slot.ToDateTimeOffset():O},{140 - (90 * Peak(slot, 13, 3)):F2}\n")));

    /// <summary>As a portal exports it, with no metering point id.</summary>
    public static string LateFile => "time,consumption (kWh)\n"
        + string.Concat(Slots.Select(slot => Invariant($"{slot.ToDateTimeOffset():O},{Flow(Late, slot, false)}\n")));

    /// <summary>In the layout of Austria's grid operators, with stamps on the local clock.</summary>
    public static string Report()
    {
        var columns = Homes.Where(home => home != Late).Select(home => (Home: home, IsExport: false))
            .Concat(Homes.Where(HasRoof).Select(home => (Home: home, IsExport: true))).ToList();
        var text = new StringBuilder();
        void Line(string first, Func<int, bool, string> cell) =>
            text.AppendJoin(';', columns.Select(column => cell(column.Home, column.IsExport)).Prepend(first)).Append('\n');

        Line("MeteringpointID", Meter);
        Line("Energy direction", (_, isExport) => isExport ? "GENERATION" : "CONSUMPTION");
        Line("Metercode", (_, isExport) => isExport
            ? "Gesamte gemeinschaftliche Erzeugung [KWH]"
            : "Gesamtverbrauch lt. Messung (bei Teilnahme gem. Erzeugung) [KWH]");
        foreach (var slot in Slots)
        {
            Line(
                Invariant($"{slot:dd.MM.yyyy HH:mm:ss}"),
                (home, isExport) => IsMember(home, slot) ? Invariant($"{Flow(home, slot, isExport)}") : "");
        }

        return text.ToString();
    }

    /// <summary>The kWh that each home takes from its neighbours in the month, by name.</summary>
    public static Dictionary<string, double> SharedBought()
    {
        var bought = Names.ToDictionary(name => name, _ => 0.0);
        foreach (var slot in Slots)
        {
            var present = Homes.Where(home => IsMember(home, slot)).ToList();
            var covered = Math.Min(1, present.Sum(home => Flow(home, slot, true)) / present.Sum(home => Flow(home, slot, false)));
            present.ForEach(home => bought[Names[home]] += covered * Flow(home, slot, false));
        }

        return bought;
    }

    private static bool HasRoof(int home) => home < Agents || home is 8 or 12 or 16;

    private static bool IsMember(int home, ZonedDateTime slot) => home != Leaver || slot.Day <= 15;

    private static string Meter(int home, bool isExport) => Invariant($"AT001000000000000{(isExport ? 2 : 1)}{home + 1:D15}");

    private static double Flow(int home, ZonedDateTime slot, bool isExport)
    {
        var load = (0.6 + (home % 7 * 0.12)) * (0.3 + (0.6 * Peak(slot, 7.5, 1)) + Peak(slot, 19, 2));
        var clearness = 0.25 + (slot.Day * 7 % 11 * 0.075);
        var sun = HasRoof(home) ? 5 * clearness * Math.Max(0, Peak(slot, 12.5, 3) - 0.1) : 0;
        return Math.Round(Math.Max(0, isExport ? sun - load : load - sun) / 4, 3);
    }

    private static double Peak(ZonedDateTime slot, double hour, double width) =>
        Math.Exp(-Math.Pow((slot.Hour + (slot.Minute / 60.0) - hour) / width, 2));
}
