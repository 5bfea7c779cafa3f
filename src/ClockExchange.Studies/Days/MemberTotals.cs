using ClockExchange.Billing;

namespace ClockExchange.Studies.Days;

/// <summary>One member's sums over the days so far.</summary>
public sealed class MemberTotals(string name)
{
    public string Name => name;

    public double Payment => Charges.Payment;

    public double ImportCharge => Charges.ImportCharge;

    public double Fee => Charges.Fee;

    public double Credit => Charges.Credit;

    public double LocalFee => Charges.LocalFee;

    public double SupplierCost => Charges.Supplier;

    public double Cost => Charges.Total;

    /// <summary>What it would have paid without the market; null unless it is a household.</summary>
    public double? CostAlone { get; private set; }

    public double Utility { get; private set; }

    /// <summary>The volume that it bought in the market.</summary>
    public double Bought { get; private set; }

    public double Sold { get; private set; }

    /// <summary>The days on which it would have done better without the market.</summary>
    public int DaysWorseOff { get; private set; }

    internal Charges Charges { get; private set; }

    public void Add(Outcome outcome, MemberResult day)
    {
        Charges += Charges.Of(outcome, day.Award, day.Home?.Plan.SupplierCost ?? 0);
        CostAlone = (CostAlone ?? 0) + day.Home?.CostAlone;
        Utility += day.Utility;
        Bought += day.Award.Package.Sum(volume => Math.Max(0, volume));
        Sold += day.Award.Package.Sum(volume => Math.Max(0, -volume));
        DaysWorseOff += day.IsWorseOff ? 1 : 0;
    }
}
