using System.Text;
using NodaTime;
using NodaTime.Extensions;

namespace ClockExchange.Server.Tests.Support;

/// <summary>A grid operator's report in the EDA portal's layout. Every fifth member feeds in, and the others take.</summary>
internal static class MadeUpReport
{
    private static readonly DateTimeZone Vienna = DateTimeZoneProviders.Tzdb["Europe/Vienna"];

    public static string Meter(int member) => Invariant($"AT00300000000000000000000{member:D8}");

    public static byte[] Members(int count) => Encoding.UTF8.GetBytes(
        $"name,meters\n{string.Concat(Enumerable.Range(0, count).Select(i => Invariant($"home-{i:D4},{Meter(i)}\n")))}");

    /// <summary>Quarter-hours of some days, with an allocation by the usual key.</summary>
    public static byte[] Of(int members, DateOnly first, int days)
    {
        var text = new StringBuilder();
        void Row(string label, Func<int, string> cells) =>
            text.Append(label).Append(';').AppendJoin(';', Enumerable.Range(0, members).Select(cells)).Append('\n');

        Row("MeteringpointID", i => $"{Meter(i)};{Meter(i)}");
        Row("Energy direction", i => FeedsIn(i) ? "GENERATION;GENERATION" : "CONSUMPTION;CONSUMPTION");
        Row("Metercode", i => FeedsIn(i)
            ? "Gesamte gemeinschaftliche Erzeugung [KWH];Gesamt/Überschusserzeugung, Gemeinschaftsüberschuss [KWH]"
            : "Gesamtverbrauch lt. Messung [KWH];Eigendeckung gemeinschaftliche Erzeugung [KWH]");
        var random = new Random(first.DayNumber);
        var end = Vienna.AtStartOfDay(first.AddDays(days).ToLocalDate()).ToInstant();
        for (var at = Vienna.AtStartOfDay(first.ToLocalDate()); at.ToInstant() < end; at = at.PlusMinutes(15))
        {
            var sun = Math.Max(0, Math.Sin(Math.PI * (at.Hour + (at.Minute / 60.0) - 6) / 12));
            double[] energy =
                [.. Enumerable.Range(0, members).Select(i => Math.Round(random.NextDouble() * (FeedsIn(i) ? 2 * sun : 0.3), 3))];
            var given = energy.Where((_, i) => FeedsIn(i)).Sum();
            var taken = energy.Where((_, i) => !FeedsIn(i)).Sum();
            var shared = Math.Min(given, taken);
            double Second(int i) => energy[i] == 0 ? 0 : energy[i] * (FeedsIn(i) ? 1 - (shared / given) : shared / taken);
            Row(Invariant($"{at.ToDateTimeUnspecified():dd.MM.yyyy HH:mm:ss}"), i => Invariant($"{energy[i]};{Second(i):0.######}"));
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static bool FeedsIn(int member) => member % 5 == 0;
}
