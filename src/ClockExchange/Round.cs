namespace ClockExchange;

/// <summary>A finished round: the prices announced and every member's answer.</summary>
public sealed class Round
{
    private readonly bool?[] answered;
    private readonly double[] gaps;
    private double[] packages;

    internal Round(Market market, int number, Announcement announcement, double[] packages, bool?[] answered, double[] gaps)
    {
        Number = number;
        Announcement = announcement;
        this.packages = packages;
        this.answered = answered;
        this.gaps = gaps;
        var excess = new double[Prices.Length];
        for (var i = 0; i < market.Members.Length; i++)
        {
            Vectors.AddScaled(excess, 1, Package(i));
            Silent += Answered(i) ? 0 : 1;
        }

        ExcessDemand = [.. excess];
        ImbalanceIndex = market.ImbalanceIndex(excess);
    }

    /// <summary>The round's number, from 1.</summary>
    public int Number { get; }

    /// <summary>The price of each product.</summary>
    public ImmutableArray<double> Prices => Announcement.Prices;

    /// <summary>The sum of the answers: positive for a shortage, negative for a surplus.</summary>
    public ImmutableArray<double> ExcessDemand { get; }

    /// <summary>From 0, where every product balances, to 1.</summary>
    public double ImbalanceIndex { get; }

    internal Announcement Announcement { get; private set; }

    /// <summary>The number of members that did not answer.</summary>
    internal int Silent { get; }

    /// <summary>Whether the member at this position in <see cref="Market.Members"/> answered.</summary>
    public bool Answered(int member) => answered[member] == true;

    /// <summary>The answer of the member at this position in <see cref="Market.Members"/>; zeros if it gave none.</summary>
    public ReadOnlySpan<double> Package(int member) => packages.AsSpan(member * Prices.Length, Prices.Length);

    /// <summary>The same round without its packages, which take much memory and which settlement does not need.</summary>
    /// <param name="announcement">The prices to settle at.</param>
    internal Round WithoutPackages(Announcement announcement)
    {
        var copy = (Round)MemberwiseClone();
        copy.packages = [];
        copy.Announcement = announcement;
        return copy;
    }

    /// <summary>The most by which a member's answer may fall short of its best, as it stated.</summary>
    internal double Gap(int member) => gaps[member];
}
