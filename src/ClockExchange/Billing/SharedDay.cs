namespace ClockExchange.Billing;

/// <summary>One day's energy, shared by the meters and priced. Its lists follow the order of the members.</summary>
/// <param name="Shared">What each member took from and gave to the others in each slot.</param>
/// <param name="Charges">What that costs each, before the <see cref="Guarantee"/>.</param>
/// <param name="Prices">The price of a shared kWh in each slot; under firm the price after delivery.</param>
internal sealed record SharedDay(MeterFlows[] Shared, SharingCharges[] Charges, double[] Prices)
{
    /// <summary>A day's award of which the meter shows less than this part counts as not delivered at all.</summary>
    private const double LeastDelivered = 0.1;

    /// <summary>Shares and prices a day. The order of the members has no effect on any amount.</summary>
    /// <exception cref="ArgumentException">The rule is tariff, which shares nothing.</exception>
    public static SharedDay Of(SharingTerms terms, IReadOnlyList<MemberDay> members)
    {
        if (terms.Rule == SettlementRule.Tariff)
        {
            throw new ArgumentException("Under the settlement tariff nothing is shared after delivery.", nameof(terms));
        }

        int[] byName = [.. Enumerable.Range(0, members.Count).OrderBy(i => members[i].Name, StringComparer.Ordinal)];
        var counted = WithEstimates(terms, Array.ConvertAll(byName, i => members[i]));
        var keyed = SharingKey.Share(Array.ConvertAll(counted, member => member.Meter), terms.Slots);
        MeterFlows[] shared = [.. counted.Zip(keyed, AsAllocated)];
        var prices = new SharedPrices(terms, counted, shared);
        var paidPart = MatchedPart(shared, terms.Slots);
        var awards = Array.ConvertAll(counted, member => FirmAward(terms, member));
        var firmPart = MatchedPart(awards.OfType<MeterFlows>(), terms.Slots);

        var day = new SharedDay(new MeterFlows[members.Count], new SharingCharges[members.Count], prices.Common);
        foreach (var (k, i) in byName.Index())
        {
            day.Shared[i] = shared[k];
            day.Charges[i] = ChargeEnergy(terms, counted[k], shared[k], paidPart, prices);
            if (awards[k] is { } award)
            {
                day.Charges[i] += ChargeAward(terms, counted[k].Meter, award, firmPart, prices);
            }
        }

        return day;
    }

    /// <summary>Adds the estimated imports, except where a negative price would make them earn money.</summary>
    private static MemberDay[] WithEstimates(SharingTerms terms, MemberDay[] members)
    {
        if (Array.TrueForAll(members, member => member.EstimatedImport is null))
        {
            return members;
        }

        var posted = terms.FixedPrices ?? terms.ClearingPrices;
        bool[] importEarns = [.. terms.LocalFees.Select((fee, slot) => (posted?[slot] ?? 0) < 0
            || members.Any(member => member.ExportPrices[slot] < 0 || member.ImportPrices[slot] < fee))];
        return Array.ConvertAll(members, member => member.EstimatedImport is not { } guess ? member : member with
        {
            Meter = member.Meter with
            {
                Import = [.. member.Meter.Import.Select((volume, slot) => importEarns[slot] ? volume : volume + guess[slot])],
            },
        });
    }

    private static MeterFlows AsAllocated(MemberDay member, MeterFlows keyed)
    {
        static double[] Prefer(double[] given, double[] own) =>
            [.. given.Select((volume, slot) => double.IsNaN(volume) ? own[slot] : volume)];

        return member.Allocated is { } given
            ? new(Prefer(given.Import, keyed.Import), Prefer(given.Export, keyed.Export))
            : keyed;
    }

    /// <summary>
    /// The fraction of each side that the other matches. Only that is paid, so the money balances even where awards, or a grid
    /// operator's figures, do not.
    /// </summary>
    private static MeterFlows MatchedPart(IEnumerable<MeterFlows> flows, int slots)
    {
        var total = MeterFlows.Sum(flows, slots);
        return new(SharingKey.Fractions(total.Export, total.Import), SharingKey.Fractions(total.Import, total.Export));
    }

    /// <summary>The award as far as it is settled, which is only under firm, and only against a real reading.</summary>
    private static MeterFlows? FirmAward(SharingTerms terms, MemberDay member) =>
        terms is { Rule: SettlementRule.Firm, ClearingPrices: not null } && member.Award is { } award
            ? MeterFlows.OfNet([.. award.Select((volume, slot) => member.IsMissing(slot) ? 0 : volume)])
            : null;

    private static SharingCharges ChargeEnergy(
        SharingTerms terms, MemberDay member, MeterFlows shared, MeterFlows paidPart, SharedPrices prices)
    {
        double purchases = 0, sales = 0, localFee = 0, atTariff = 0, replaced = 0;
        for (var slot = 0; slot < terms.Slots; slot++)
        {
            var bought = shared.Import[slot];
            var sold = shared.Export[slot];
            var importPrice = member.ImportPrices[slot];
            var exportPrice = member.ExportPrices[slot];
            purchases += bought * paidPart.Import[slot] * prices.ToBuy(member, slot);
            sales -= sold * paidPart.Export[slot] * prices.ToSell(member, slot);
            localFee += bought * terms.LocalFees[slot];
            atTariff += (member.Meter.Import[slot] * importPrice) - (member.Meter.Export[slot] * exportPrice);
            replaced += (bought * importPrice) - (sold * exportPrice);
        }

        return new()
        {
            Imported = member.Meter.Import.Sum(),
            Exported = member.Meter.Export.Sum(),
            SharedBought = shared.Import.Sum(),
            SharedSold = shared.Export.Sum(),
            Purchases = purchases,
            Sales = sales,
            LocalFee = localFee,
            Supplier = atTariff - replaced,
            AtTariff = atTariff,
        };
    }

    private static SharingCharges ChargeAward(
        SharingTerms terms, MeterFlows meter, MeterFlows award, MeterFlows firmPart, SharedPrices prices)
    {
        double amount = 0, undelivered = 0, firmVolume = 0, deliveredVolume = 0;
        for (var slot = 0; slot < terms.Slots; slot++)
        {
            var firm = (award.Import[slot] * firmPart.Import[slot]) - (award.Export[slot] * firmPart.Export[slot]);
            var delivered = Math.Clamp(firm, -meter.Export[slot], meter.Import[slot]);
            var spread = terms.ClearingPrices![slot] - prices.Common[slot];
            amount += firm * spread;
            undelivered += (firm - delivered) * spread;
            firmVolume += Math.Abs(firm);
            deliveredVolume += Math.Abs(delivered);
        }

        // An award far above the meter covers whatever the meter shows, as only a perfect forecast should.
        var isBet = deliveredVolume < LeastDelivered * firmVolume;
        return new() { Awards = amount, Undelivered = isBet ? amount : undelivered };
    }
}
