namespace ClockExchange.Auto;

/// <summary>
/// Decides in which place some members keep each round's answers. Once all places are taken, a round replaces the one that the
/// match has used least.
/// </summary>
/// <param name="capacity">The number of places, that of the plans alone included.</param>
/// <param name="firstUse">The use that a new round starts with, so that it gets its chance.</param>
internal sealed class RoundWindow(int capacity, double firstUse)
{
    /// <summary>What is left of a place's past use after each match.</summary>
    private const double Memory = 0.5;

    private readonly double[] use = new double[capacity];

    /// <summary>The number of places taken.</summary>
    public int Places { get; private set; } = 1;

    /// <summary>The place of the latest round.</summary>
    public int Latest { get; private set; }

    /// <summary>The place of the latest round at one price for all, or 0 before the first. It is never given up.</summary>
    public int Closing { get; private set; }

    public void Admit(Round round)
    {
        var kept = round.Announcement.IsProbe ? Closing : MemberOffers.AlonePlace;
        var replaceable = Enumerable.Range(1, Places - 1).Where(place => place != kept);
        Latest = Places < capacity ? Places++ : replaceable.MinBy(place => use[place]);
        Closing = round.Announcement.IsProbe ? Closing : Latest;
        use[Latest] = firstUse;
    }

    public void Fade()
    {
        for (var place = 0; place < Places; place++)
        {
            use[place] *= Memory;
        }
    }

    /// <summary>Notes the weight that a match gave a place.</summary>
    public void Use(int place, double weight) => use[place] += weight;
}
