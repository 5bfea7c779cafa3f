namespace ClockExchange.Billing;

/// <summary>What a shared kWh costs in each slot of a day.</summary>
internal sealed class SharedPrices
{
    /// <summary>In kWh: sums of readings that differ by less are equal, and only the order of adding tells them apart.</summary>
    private const double SameVolume = 1e-9;

    private readonly SharingTerms terms;
    private readonly bool[] buyersAreLong;

    /// <param name="terms">The day's terms.</param>
    /// <param name="members">The members, with the readings that count.</param>
    /// <param name="shared">What each of them shared.</param>
    public SharedPrices(SharingTerms terms, MemberDay[] members, MeterFlows[] shared)
    {
        this.terms = terms;
        buyersAreLong = new bool[terms.Slots];
        Common = new double[terms.Slots];
        var metered = new Sides(terms, members, Array.ConvertAll(members, member => member.Meter));
        var traded = new Sides(terms, members, shared);
        for (var slot = 0; slot < terms.Slots; slot++)
        {
            buyersAreLong[slot] = metered.Volume.Import[slot] > metered.Volume.Export[slot] + SameVolume;
            var buyers = traded.BuyersPrice(slot) ?? metered.BuyersPrice(slot);
            var sellers = traded.SellersPrice(slot) ?? metered.SellersPrice(slot);
            Common[slot] = terms.Rule == SettlementRule.Firm
                ? AfterDelivery(slot, buyers, sellers)
                : Posted(slot, buyers, sellers);
        }
    }

    /// <summary>The price for all under posted. Under firm it is the short side's, and the mean of the long side's.</summary>
    public double[] Common { get; }

    /// <summary>What a member pays for a kWh from the others, without the local fee.</summary>
    public double ToBuy(MemberDay member, int slot) => terms.Rule == SettlementRule.Firm && buyersAreLong[slot]
        ? member.ImportPrices[slot] - terms.LocalFees[slot]
        : Common[slot];

    /// <summary>What a member gets for a kWh to the others.</summary>
    public double ToSell(MemberDay member, int slot) =>
        terms.Rule == SettlementRule.Firm && !buyersAreLong[slot] ? member.ExportPrices[slot] : Common[slot];

    /// <summary>Where no meter moved, the clearing price stands, so that awards move no money.</summary>
    private double AfterDelivery(int slot, double? buyers, double? sellers) =>
        (buyersAreLong[slot] ? buyers : sellers) ?? terms.ClearingPrices?[slot] ?? 0;

    /// <summary>With no price posted, buyers and sellers split the gain evenly.</summary>
    private double Posted(int slot, double? buyers, double? sellers)
    {
        if ((terms.FixedPrices ?? terms.ClearingPrices) is { } posted)
        {
            return posted[slot];
        }

        return buyers is { } high && sellers is { } low ? (high + low) / 2 : buyers ?? sellers ?? 0;
    }

    /// <summary>Each side's volume, and the mean by volume of the prices that leave its members as their suppliers do.</summary>
    private sealed class Sides
    {
        private readonly double[] buyersWorth;
        private readonly double[] sellersWorth;

        public Sides(SharingTerms terms, MemberDay[] members, MeterFlows[] flows)
        {
            Volume = MeterFlows.Sum(flows, terms.Slots);
            buyersWorth = new double[terms.Slots];
            sellersWorth = new double[terms.Slots];
            foreach (var (member, flow) in members.Zip(flows))
            {
                for (var slot = 0; slot < terms.Slots; slot++)
                {
                    buyersWorth[slot] += flow.Import[slot] * (member.ImportPrices[slot] - terms.LocalFees[slot]);
                    sellersWorth[slot] += flow.Export[slot] * member.ExportPrices[slot];
                }
            }
        }

        public MeterFlows Volume { get; }

        public double? BuyersPrice(int slot) => Volume.Import[slot] > 0 ? buyersWorth[slot] / Volume.Import[slot] : null;

        public double? SellersPrice(int slot) => Volume.Export[slot] > 0 ? sellersWorth[slot] / Volume.Export[slot] : null;
    }
}
