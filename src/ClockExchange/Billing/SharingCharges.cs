namespace ClockExchange.Billing;

/// <summary>
/// One member's unrounded amounts under firm or posted. What it pays is positive. Those of several days add up, and then get
/// the <see cref="Billing.Guarantee"/> and are rounded, once.
/// </summary>
internal readonly record struct SharingCharges
{
    /// <summary>The kWh through its meter.</summary>
    public double Imported { get; init; }

    /// <inheritdoc cref="Imported"/>
    public double Exported { get; init; }

    /// <summary>The kWh of its import that came from members.</summary>
    public double SharedBought { get; init; }

    /// <summary>The kWh of its export that went to members.</summary>
    public double SharedSold { get; init; }

    /// <summary>What <see cref="SharedBought"/> costs.</summary>
    public double Purchases { get; init; }

    /// <summary>What <see cref="SharedSold"/> costs, so negative at a positive price.</summary>
    public double Sales { get; init; }

    /// <summary>The matched part of its awards, at the clearing price less the price after delivery.</summary>
    public double Awards { get; init; }

    /// <summary>The part of <see cref="Awards"/> that is for kWh which its meter did not show.</summary>
    public double Undelivered { get; init; }

    /// <summary>What it gives to keep others within their tariffs, or gets if negative.</summary>
    public double Guarantee { get; init; }

    /// <summary>The network's charge on <see cref="SharedBought"/>, which the community collects and passes on.</summary>
    public double LocalFee { get; init; }

    /// <summary>Confirmed awards of other kinds than energy. The guarantee leaves them out.</summary>
    public double OtherKinds { get; init; }

    /// <summary>What its own supplier bills for the kWh that were not shared.</summary>
    public double Supplier { get; init; }

    /// <summary>What its supplier would bill for all its readings.</summary>
    public double AtTariff { get; init; }

    /// <summary>What goes to other members. Over all members it adds up to 0.</summary>
    public double ToMembers => Purchases + Sales + Awards + Guarantee;

    /// <summary>What it owes the community.</summary>
    public double Due => ToMembers + LocalFee + OtherKinds;

    public double Total => Due + Supplier;

    /// <summary>How much less its energy costs than at its tariff.</summary>
    public double Saving => AtTariff - Supplier - ToMembers - LocalFee;

    public static SharingCharges operator +(SharingCharges left, SharingCharges right) => new()
    {
        Imported = left.Imported + right.Imported,
        Exported = left.Exported + right.Exported,
        SharedBought = left.SharedBought + right.SharedBought,
        SharedSold = left.SharedSold + right.SharedSold,
        Purchases = left.Purchases + right.Purchases,
        Sales = left.Sales + right.Sales,
        Awards = left.Awards + right.Awards,
        Undelivered = left.Undelivered + right.Undelivered,
        Guarantee = left.Guarantee + right.Guarantee,
        LocalFee = left.LocalFee + right.LocalFee,
        OtherKinds = left.OtherKinds + right.OtherKinds,
        Supplier = left.Supplier + right.Supplier,
        AtTariff = left.AtTariff + right.AtTariff,
    };
}
