namespace ClockExchange.Auto;

/// <summary>
/// Decides who shares probe prices. Twins, who registered the same, do so that they fare alike. In a large market many members
/// share them and are matched as one, so that the match stops growing.
/// </summary>
internal static class Cohorts
{
    /// <summary>More twins than this are a herd, which only unlike probes can break.</summary>
    private const int MostTwins = 16;

    /// <summary>About four parties for each quarter-hour of a day, which is enough to balance every one.</summary>
    public const int Most = 400;

    /// <summary>For each member, the number of its cohort, which also seeds its probes.</summary>
    public static long[] Of(Market market)
    {
        long[] prints = [.. market.Members.Select(Fingerprint)];
        var twins = prints.CountBy(print => print).ToDictionary();
        long[] cohorts = [.. prints.Select((print, i) => twins[print] > MostTwins && !OnlySells(market.Members[i])
            ? SeededRandom.For(print, market.Members[i].Name).Integer(0, int.MaxValue - 1)
            : print)];
        return market.Members.Length > Most ? Array.ConvertAll(cohorts, cohort => (long)((ulong)cohort % Most)) : cohorts;
    }

    private static bool OnlySells(Member member) => member.Limits.Most.All(most => most <= 0);

    private static long Fingerprint(Member member) =>
        SeededRandom.Hash([.. member.Limits.Least, .. member.Limits.Most, .. member.Alone?.Package ?? []]);
}
