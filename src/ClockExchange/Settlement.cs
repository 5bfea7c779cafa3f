namespace ClockExchange;

/// <summary>
/// Turns an allocation into payments: the grid takes the remainder, and fees cover the deficit and the credits.
/// </summary>
internal static class Settlement
{
    public static Outcome Settle(Market market, Allocation allocation, AuctionStatus status, ImmutableArray<RoundSummary> rounds)
    {
        var prices = allocation.Closing.Prices;
        var allotments = allocation.Allotments;
        var trade = Trade.Of(market, allocation);
        var credits = allotments.Sum(allotment => allotment.Credit);
        var fees = allocation.FeeByProduct
            ? Fees.ByProduct(trade, allotments)
            : Fees.WithinGains(trade.Deficit + credits, allocation);
        return new()
        {
            Status = status,
            Rounds = rounds,
            BestRound = allocation.Closing.Number,
            Prices = prices,
            ImbalanceIndex = market.ImbalanceIndex(trade.Remainder),
            Awards = [.. allotments.Select((allotment, i) => Charge(market, i, allotment, prices, trade, fees.OfMembers[i]))],
            ExternalPackage = [.. trade.Remainder],
            ExternalCost = trade.Remainder.Select((volume, j) => market.Products[j].Band.GridPrice(volume) * volume).Sum(),
            Deficit = trade.Deficit,
            UnitFees = [.. fees.PerUnit],
            WelfareLossBound = allocation is { Closing.Silent: 0, Inconsistent: [], IsOverloaded: false }
                ? trade.Deficit + allocation.Regret + allocation.UnusedRoom
                : null,
            Inconsistent = allocation.Inconsistent,
        };
    }

    private static Award Charge(
        Market market, int member, Allotment allotment, ImmutableArray<double> prices, Trade trade, double fee)
    {
        var localFee = 0.0;
        var importCharge = 0.0;
        for (var j = 0; j < prices.Length; j++)
        {
            if (allotment.Package[j] > 0 && market.Products[j] is { LocalFee: > 0 } product)
            {
                var waived = (product.Band.High - product.PriceRange.High) * trade.ImportedShare(j);
                importCharge += waived * allotment.Package[j];
                localFee += Math.Max(0, product.LocalFee - waived) * allotment.Package[j];
            }
        }

        var network = allotment.Network?.Net ?? 0;
        fee += Math.Max(0, network);
        var credit = allotment.Credit + Math.Max(0, -network);
        return new()
        {
            Name = market.Members[member].Name,
            Package = allotment.Package,
            Shares = allotment.Shares,
            Payment = Vectors.Dot(prices.AsSpan(), allotment.Package.AsSpan()) + fee + importCharge - credit,
            Fee = fee,
            Credit = credit,
            LocalFee = localFee,
            ImportCharge = importCharge,
            Network = allotment.Network,
        };
    }
}
