using ClockExchange.Server.Networks;

namespace ClockExchange.Server.Record;

/// <summary>What one member is asked in one round. The fields are those of a <see cref="Query"/>.</summary>
internal sealed record Question(double[] Prices, PriceSteps? Steps, double[]? NetworkPrices)
{
    public static Question Of(Ledger ledger, Seat seat, Announced round)
    {
        var prices = round.Probes?[seat.Position] ?? round.Prices;
        var steps = round.Steps?[seat.Position];
        var placed = round.NetworkPrices?.Members[seat.Position];
        if (placed is null || seat.StatesMeter)
        {
            return new(prices, steps, placed);
        }

        double[] AllIn(double[] own) => ledger.AllIn(own, placed);
        return new(AllIn(prices), steps is null ? null : new(steps.Target, AllIn(steps.Below), AllIn(steps.Above)), null);
    }

    public double Cost(Answer answer)
    {
        var traded = (Steps?.ToQuote() ?? new([.. Prices])).Cost(answer.Package);
        return NetworkPrices is null ? traded : traded + Vectors.Dot(NetworkPrices, answer.Meter);
    }
}
