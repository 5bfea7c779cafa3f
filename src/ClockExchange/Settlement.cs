namespace ClockExchange;

/// <summary>
/// Turns an allocation into payments: the grid takes the remainder, and fees cover the deficit and the credits.
/// </summary>
internal static class Settlement
{
    public static Outcome Settle(Market market, Allocation allocation, AuctionStatus status, ImmutableArray<RoundSummary> rounds)
    {
        var (prices, lots) = (allocation.Closing.Prices, allocation.Lots);
        var trade = Trade.Of(market, allocation);
        var credits = lots.Sum(lot => lot.Credit);
        var fees = allocation.FeeByProduct
            ? Fees.ByProduct(trade, lots)
            : Fees.WithinGains(trade.Deficit + credits, prices, lots);
        return new()
        {
            Status = status,
            Rounds = rounds,
            BestRound = allocation.Closing.Number,
            Prices = prices,
            ImbalanceIndex = market.ImbalanceIndex(trade.Remainder),
            Awards = [.. lots.Select((lot, i) => Charge(market, i, lot, prices, trade, fees.OfMembers[i]))],
            ExternalPackage = [.. trade.Remainder],
            ExternalCost = trade.Remainder.Select((volume, j) => market.Products[j].Band.GridPrice(volume) * volume).Sum(),
            Deficit = trade.Deficit,
            UnitFees = [.. fees.PerUnit],
            WelfareLossBound = allocation is { Closing.Silent: 0, Inconsistent: [] } ? trade.Deficit + credits : null,
            Inconsistent = allocation.Inconsistent,
        };
    }

    private static Award Charge(Market market, int member, Lot lot, ImmutableArray<double> prices, Trade trade, double fee)
    {
        var (localFee, importCharge) = (0.0, 0.0);
        for (var j = 0; j < prices.Length; j++)
        {
            if (lot.Package[j] > 0 && market.Products[j] is { LocalFee: > 0 } product)
            {
                var waived = (product.Band.High - product.PriceRange.High) * trade.ImportedShare(j);
                importCharge += waived * lot.Package[j];
                localFee += Math.Max(0, product.LocalFee - waived) * lot.Package[j];
            }
        }

        return new()
        {
            Name = market.Members[member].Name,
            Package = lot.Package,
            Shares = lot.Shares,
            Payment = Vectors.Dot(prices.AsSpan(), lot.Package.AsSpan()) + fee + importCharge - lot.Credit,
            Fee = fee,
            Credit = lot.Credit,
            LocalFee = localFee,
            ImportCharge = importCharge,
        };
    }
}
