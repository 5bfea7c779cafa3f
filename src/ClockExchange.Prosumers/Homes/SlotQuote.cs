using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>The prices that a household faces in one slot. It trades each kWh with the market or its supplier, whichever is better.</summary>
/// <param name="Target">The volume at which the market's price steps up.</param>
/// <param name="Below">The market's price of a kWh below that volume.</param>
/// <param name="Above">Its price above.</param>
/// <param name="LocalFee">What a buyer counts on top.</param>
/// <param name="Tariff">The supplier's prices.</param>
internal readonly record struct SlotQuote(double Target, double Below, double Above, double LocalFee, SupplierPrices Tariff)
{
    private double FirstBought => Target > 0 ? Below : Above;

    private double FirstSold => Target < 0 ? Above : Below;

    /// <param name="connection">The flows allowed.</param>
    /// <param name="meterPrice">A price on the whole flow, whoever supplies it.</param>
    public MeterTerms AtMeter(Interval connection, double meterPrice)
    {
        var buying = Math.Min(FirstBought + LocalFee, Tariff.Import);
        var selling = Math.Max(FirstSold, Tariff.Export);
        var step = Target > 0 ? Math.Min(Above + LocalFee, Tariff.Import) - buying : Math.Max(Below, Tariff.Export) - selling;
        return new(0, buying + meterPrice, selling + meterPrice, connection, step == 0 ? default : new(Target, step));
    }

    /// <summary>The part of a flow that it trades locally. At equal prices it does, so that the market sees all there is to match.</summary>
    public double Local(double flow)
    {
        if (flow > 0)
        {
            var dearest = Tariff.Import - LocalFee;
            return Above <= dearest ? flow : FirstBought <= dearest ? Math.Min(flow, Target) : 0;
        }

        return Below >= Tariff.Export ? flow : FirstSold >= Tariff.Export ? Math.Max(flow, Target) : 0;
    }
}
