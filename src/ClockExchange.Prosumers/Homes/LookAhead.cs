namespace ClockExchange.Prosumers.Homes;

/// <summary>Decides how far past the traded day a household looks.</summary>
public static class LookAhead
{
    /// <summary>A week holds every tariff's pattern and a car's longest stay.</summary>
    public const int MostDays = 7;

    /// <summary>After this many time constants, less of a state is left than the kernel's digits can tell.</summary>
    private const double MostTimeConstants = 20;

    /// <summary>The days after this one that it plans.</summary>
    /// <param name="home">The household on the traded day.</param>
    /// <param name="asked">The days that its devices and its charges ask for; 0 if none looks past midnight.</param>
    public static int Days(HouseholdTerms home, int asked)
    {
        if (asked == 0)
        {
            return 0;
        }

        // What a battery keeps tonight may be used for as long as the load takes to empty it.
        var parts = new InstallationParts(home);
        var reserve = parts.Stateful.Sum(device => device.Reserve);
        var demand = parts.Demand.Sum();
        var toEmpty = demand > 0 ? Math.Ceiling(reserve / demand) + 1 : 0;
        var days = Math.Min(MostDays, Math.Max(asked, toEmpty));
        foreach (var device in parts.Stateful)
        {
            var timeConstantsADay = -home.Slots * Math.Log(device.Terms(home.Slots, home.SlotHours).Retention);
            days = timeConstantsADay > 0 ? Math.Min(days, Math.Floor(MostTimeConstants / timeConstantsADay) - 1) : days;
        }

        return (int)Math.Max(1, days);
    }
}
