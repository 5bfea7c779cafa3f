using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>One household on one day.</summary>
/// <param name="Products">All of the market's products, of which a household trades only energy.</param>
/// <param name="SlotHours">The length of a slot.</param>
/// <param name="Tariff">Its own supplier's prices in each slot.</param>
/// <param name="Devices">What is behind the meter.</param>
public sealed record HouseholdTerms(
    ImmutableArray<Product> Products, double SlotHours, ImmutableArray<SupplierPrices> Tariff, ImmutableArray<HomeDevice> Devices)
{
    /// <summary>The most kW that the connection takes in at any time.</summary>
    public double ImportLimit { get; init; } = double.PositiveInfinity;

    /// <summary>The most kW that the connection gives out at any time.</summary>
    public double ExportLimit { get; init; } = double.PositiveInfinity;

    /// <summary>A further limit on imports for each slot, in kW.</summary>
    public double[]? ImportLimits { get; init; }

    /// <summary>A further limit on exports for each slot, in kW.</summary>
    public double[]? ExportLimits { get; init; }

    /// <summary>The most kW, either way, of solar plus what the batteries give.</summary>
    public double InverterLimit { get; init; } = double.PositiveInfinity;

    /// <summary>What its supplier charges for the day, whatever the meter shows.</summary>
    public double StandingCharge { get; init; }

    /// <summary>What its highest imports cost. A day has at most one such charge.</summary>
    public ImmutableArray<PeakCharge> Peaks { get; init; } = [];

    /// <summary>
    /// The same household over this day and some that follow, from which it values what it leaves to them. Null if it looks no
    /// further than midnight.
    /// </summary>
    public HouseholdTerms? Ahead { get; init; }

    /// <summary>If false, its loads are a meter's imports and its generators the exports, which bills keep apart.</summary>
    public bool IsNetted { get; init; } = true;

    /// <summary>Whether a series had no history to be forecast from, and stands as zeros. Such a home bids nothing.</summary>
    public bool LacksForecast { get; init; }

    /// <summary>Whether a network may put a price of either sign on its meter's flow.</summary>
    public bool OnNetwork { get; init; }

    public int Slots => Tariff.Length;

    /// <summary>The kWh that can pass the meter in a slot.</summary>
    public Interval Connection(int slot) => new(
        -Math.Min(ExportLimit, ExportLimits?[slot] ?? ExportLimit) * SlotHours,
        Math.Min(ImportLimit, ImportLimits?[slot] ?? ImportLimit) * SlotHours);

    /// <summary>What its supplier charges for the day and for the peak, on top of the energy.</summary>
    public double Charges(double[] meter) => StandingCharge + Peaks.Sum(peak => peak.PerSlot(SlotHours).Cost(meter));

    /// <summary>The highest import in kW since the period of its peak charge began; null if it has none.</summary>
    public double? PeakAfter(double[] meter) => Peaks is [var peak, ..] ? peak.PerSlot(SlotHours).Highest(meter) / SlotHours : null;

    /// <summary>The same household at other prices. The days ahead get them too, unless they are its own prices anyway.</summary>
    public HouseholdTerms At(ImmutableArray<SupplierPrices> tariff)
    {
        static bool IsSame(SupplierPrices one, SupplierPrices other) =>
            Math.Abs(one.Import - other.Import) + Math.Abs(one.Export - other.Export) < Rounding.Solver;
        if (Ahead is null)
        {
            return this with { Tariff = tariff };
        }

        var isOwn = Tariff.Zip(tariff, IsSame).All(same => same);
        var repeated = Ahead.Tariff.Select((own, h) => isOwn && h >= Slots ? own : tariff[h % Slots]);
        return this with { Tariff = tariff, Ahead = Ahead with { Tariff = [.. repeated] } };
    }

    /// <summary>The same household with a further limit, in kW both ways, on this day and those ahead.</summary>
    public HouseholdTerms LimitedTo(double power) => this with
    {
        ImportLimit = Math.Min(ImportLimit, power),
        ExportLimit = Math.Min(ExportLimit, power),
        Ahead = Ahead?.LimitedTo(power),
    };

    /// <summary>The market's energy in a slot.</summary>
    internal Product Energy(int slot) => Products[ProductIndex.Of(Products).Energy(slot)];

    /// <summary>What the meter's flow costs without the market.</summary>
    internal MeterTerms[] AtSupplier() =>
        [.. Tariff.Select((prices, h) => new MeterTerms(0, prices.Import, prices.Export, Connection(h)))];
}
