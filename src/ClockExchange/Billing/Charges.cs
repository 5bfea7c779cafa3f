namespace ClockExchange.Billing;

/// <summary>The unrounded lines of a bill. Those of several days add up, and are then rounded once.</summary>
/// <param name="Market">The package at the clearing prices; negative where the member earns.</param>
/// <param name="ImportCharge">As in the award.</param>
/// <param name="Fee">As in the award.</param>
/// <param name="Credit">As in the award, so never negative.</param>
/// <param name="LocalFee">As in the award.</param>
/// <param name="Supplier">What the member pays its own supplier, where that is known.</param>
internal readonly record struct Charges(
    double Market, double ImportCharge, double Fee, double Credit, double LocalFee, double Supplier)
{
    public double Payment => Market + ImportCharge + Fee - Credit;

    public double Total => Payment + LocalFee + Supplier;

    public static Charges Of(Outcome outcome, Award award, double supplier = 0) => new(
        Vectors.Dot(outcome.Prices.AsSpan(), award.Package.AsSpan()), award.ImportCharge, award.Fee, award.Credit, award.LocalFee,
        supplier);

    public static Charges operator +(Charges left, Charges right) => new(
        left.Market + right.Market, left.ImportCharge + right.ImportCharge, left.Fee + right.Fee, left.Credit + right.Credit,
        left.LocalFee + right.LocalFee, left.Supplier + right.Supplier);
}
