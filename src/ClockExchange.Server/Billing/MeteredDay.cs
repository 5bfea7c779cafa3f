using ClockExchange.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>All that one day's bills follow from. It turns the exchange's records into the terms of the core's sharing.</summary>
/// <param name="Delivery">The day and the grid's prices.</param>
/// <param name="Settlement">Tariff only if an auction under it was settled, which then bills the day by itself.</param>
/// <param name="FixedPrices">Under posted, the market's own price of each slot.</param>
/// <param name="Auction">The day's auction, if it had one.</param>
/// <param name="Members">Everybody's readings, in the order of <see cref="Sorted"/>.</param>
internal sealed record MeteredDay(
    Delivery Delivery, SettlementRule Settlement, double[]? FixedPrices, AuctionSummary? Auction, MemberReadings[] Members)
{
    /// <summary>The slots of each member whose readings are a substitute or provisional, where there are any.</summary>
    public Dictionary<Guid, int> Unmeasured { get; init; } = [];

    /// <summary>Whether there are awards of other kinds than energy that the operator has yet to confirm.</summary>
    public bool AwaitsConfirmation => Settlement != SettlementRule.Tariff && Auction is { Confirmed: null, Result: { } result }
        && result.Members.Any(award => HasOtherKinds(award.Package));

    /// <summary>The day as the record of an auction under firm or posted has it.</summary>
    public static MeteredDay Of(Ledger ledger, IEnumerable<MemberReadings> members) => new(
        ledger.Opened.Delivery, ledger.Opened.Sharing!.Settlement, ledger.Opened.Sharing.FixedPrices, ledger.Summary,
        Sorted(members));

    /// <summary>By name. A member that was removed can share its name with a later one, so ids settle ties.</summary>
    public static MemberReadings[] Sorted(IEnumerable<MemberReadings> members) =>
        [.. members.OrderBy(member => member.Name, StringComparer.Ordinal).ThenBy(member => member.Member)];

    public bool HasOtherKinds(double[] package) =>
        package.Where((_, j) => Delivery.Products[j].Kind != ProductIndex.EnergyKind).Any(volume => volume != 0);

    /// <summary>Each member's award, or null.</summary>
    public double[]?[] Packages()
    {
        var awards = Auction?.Result?.Members.ToDictionary(award => award.Member, award => award.Package);
        return Array.ConvertAll(Members, member => member.IsAbsent ? null : awards?.GetValueOrDefault(member.Member));
    }

    public SharedDay Share()
    {
        var energy = Delivery.Index().EnergyRange;
        var terms = new SharingTerms(Settlement, Array.ConvertAll(Delivery.Energy(), product => product.LocalFee))
        {
            ClearingPrices = Auction?.Result?.Prices[energy],
            FixedPrices = FixedPrices,
        };
        var day = SharedDay.Of(terms, [.. Members.Zip(Packages(), (member, package) => Describe(member, package?[energy]))]);
        if (Auction?.Confirmed is { } confirmed)
        {
            foreach (var (i, payment) in OtherKinds(confirmed.Except).Index())
            {
                day.Charges[i] = day.Charges[i] with { OtherKinds = payment };
            }
        }

        return day;
    }

    /// <summary>What each member pays for other kinds than energy, if all but some members delivered them.</summary>
    public double[] OtherKinds(Guid[] except)
    {
        var none = new double[Delivery.Products.Length];
        var voided = except.ToHashSet();
        var packages = Packages().Select((package, i) => voided.Contains(Members[i].Member) ? none : package ?? none);
        return UnmeteredAwards.Payments(Delivery.ToProducts(), Auction?.Result?.Prices ?? none, [.. packages]);
    }

    /// <summary>Each member's bill, with this day as the billing period.</summary>
    public SharingLines[] Bill() => Lines([.. Members.Zip(Share().Charges, (member, charges) => (member.Name, charges))]);

    /// <summary>Each member's bill for a period, from the sum of its charges.</summary>
    public static SharingLines[] Lines(IReadOnlyList<(string Name, SharingCharges Charges)> members) => Array.ConvertAll(
        SharingBill.For(members),
        bill => new SharingLines(
            bill.Exact.SharedBought,
            bill.Exact.SharedSold,
            bill.Purchases,
            bill.Sales,
            bill.Awards,
            bill.Guarantee,
            bill.LocalFee,
            bill.OtherKinds,
            bill.Supplier,
            bill.AtTariff));

    private static MemberDay Describe(MemberReadings member, double[]? award)
    {
        static double[] WithGaps(double?[] values) => Array.ConvertAll(values, value => value ?? double.NaN);

        return new(member.Name, new(member.Import, member.Export), member.Tariff.Import, member.Tariff.Export)
        {
            Award = award,
            Missing = member.Missing,
            EstimatedImport = member.EstimatedImport,
            Allocated = member.Allocation is var (bought, sold) ? new(WithGaps(bought), WithGaps(sold)) : null,
        };
    }
}
