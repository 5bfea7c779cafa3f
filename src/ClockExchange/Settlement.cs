namespace ClockExchange;

/// <summary>The paper's feasible allocation: the grid takes the remainder, and its traders share each product's deficit.</summary>
internal static class Settlement
{
    public static Outcome Settle(Market market, Round round, AuctionStatus status, ImmutableArray<RoundSummary> rounds)
    {
        var traded = TradedVolumes(market, round);
        var unitFees = new double[traded.Length];
        var (externalCost, totalDeficit) = (0.0, 0.0);
        for (var j = 0; j < traded.Length; j++)
        {
            var remainder = round.ExcessDemand[j];
            var gridPrice = market.Products[j].Band.GridPrice(remainder);
            var deficit = Math.Abs((gridPrice - round.Prices[j]) * remainder);
            unitFees[j] = traded[j] > 0 ? deficit / traded[j] : 0;
            externalCost += gridPrice * remainder;
            totalDeficit += deficit;
        }

        return new()
        {
            Status = status,
            Rounds = rounds,
            BestRound = round.Number,
            Prices = round.Prices,
            ImbalanceIndex = round.ImbalanceIndex,
            Awards = [.. market.Members.Select((member, i) => Charge(member.Name, round.Package(i), round.Prices, unitFees))],
            ExternalPackage = round.ExcessDemand,
            ExternalCost = externalCost,
            Deficit = totalDeficit,
            UnitFees = [.. unitFees],
        };
    }

    private static double[] TradedVolumes(Market market, Round round)
    {
        var traded = new double[market.Products.Length];
        for (var i = 0; i < market.Members.Length; i++)
        {
            var package = round.Package(i);
            for (var j = 0; j < traded.Length; j++)
            {
                traded[j] += Math.Abs(package[j]);
            }
        }

        return traded;
    }

    private static Award Charge(string name, ReadOnlySpan<double> package, ImmutableArray<double> prices, double[] unitFees)
    {
        var fee = 0.0;
        for (var j = 0; j < package.Length; j++)
        {
            fee += unitFees[j] * Math.Abs(package[j]);
        }

        return new(name, [.. package], Vectors.Dot(prices.AsSpan(), package) + fee, fee);
    }
}
