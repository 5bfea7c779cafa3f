namespace ClockExchange.Billing;

/// <summary>
/// The two rules that hold over a billing period. Nobody pays more than its supplier would charge for the same readings. And
/// awards that were not delivered may cost money, but earn none: with losses capped, a bet would otherwise be free.
/// </summary>
internal static class Guarantee
{
    /// <summary>
    /// The members' charges for a whole period, with both rules applied. The first can fail only where sharing loses money in
    /// total, as with a local fee above the gap between the tariffs. Nobody gains then, and some savings stay negative.
    /// </summary>
    public static SharingCharges[] Apply(IReadOnlyList<SharingCharges> period)
    {
        double[] awardGains = [.. period.Select(member => Math.Max(0, -member.Awards))];
        double[] forfeits = [.. period.Select(member => Math.Max(0, -member.Undelivered))];
        SharingCharges[] members =
            [.. period.Select((member, i) => member with { Awards = member.Awards + forfeits[i], Undelivered = 0 })];
        var excesses = Array.ConvertAll(members, member => Math.Max(0, -member.Saving));
        var forfeited = forfeits.Sum();
        var needed = excesses.Sum();

        // Gains on awards pay first, weighed before the forfeits, so that whoever bet against a loser bears its loss.
        var missing = Math.Max(0, needed - forfeited);
        missing -= Collect(members, missing, awardGains, member => Math.Min(-member.Awards, member.Saving));
        missing -= Collect(members, missing, Array.ConvertAll(members, member => member.Saving), member => member.Saving);
        var covered = needed > 0 ? 1 - (missing / needed) : 0;
        for (var i = 0; i < members.Length; i++)
        {
            members[i] = members[i] with { Guarantee = members[i].Guarantee - (covered * excesses[i]) };
        }

        // What is left of the forfeits goes back to those who paid it, and last to those who forfeited it.
        var left = Math.Max(0, forfeited - needed);
        left -= Refund(members, left, [.. members.Select((member, i) => member.Awards + member.Guarantee - forfeits[i])]);
        Refund(members, left, Array.ConvertAll(members, member => member.Awards + member.Guarantee));
        return members;
    }

    private static double Collect(SharingCharges[] members, double amount, double[] weights, Func<SharingCharges, double> most)
    {
        var parts = Spread(amount, weights, [.. members.Select(most)]);
        for (var i = 0; i < members.Length; i++)
        {
            members[i] = members[i] with { Guarantee = members[i].Guarantee + parts[i] };
        }

        return parts.Sum();
    }

    private static double Refund(SharingCharges[] members, double amount, double[] losses)
    {
        var parts = Spread(amount, losses, losses);
        for (var i = 0; i < members.Length; i++)
        {
            members[i] = members[i] with { Awards = members[i].Awards - parts[i] };
        }

        return parts.Sum();
    }

    /// <summary>Splits an amount by weight, as far as the caps allow. What one cannot bear goes to the others.</summary>
    private static double[] Spread(double amount, double[] weights, double[] caps)
    {
        var parts = new double[weights.Length];
        int[] soonestFull =
            [.. Enumerable.Range(0, parts.Length).Where(i => weights[i] > 0 && caps[i] > 0).OrderBy(i => caps[i] / weights[i])];
        var weightFrom = new double[soonestFull.Length + 1];
        for (var k = soonestFull.Length - 1; k >= 0; k--)
        {
            weightFrom[k] = weightFrom[k + 1] + weights[soonestFull[k]];
        }

        foreach (var (k, i) in soonestFull.Index())
        {
            parts[i] = Math.Clamp(amount * (weights[i] / weightFrom[k]), 0, caps[i]);
            amount -= parts[i];
        }

        return parts;
    }
}
