namespace ClockExchange.Prosumers.Homes;

/// <summary>What an award asks of a household's meter: to export all that it sold, and to import all that it bought.</summary>
/// <param name="AtSupplier">What the meter's flow costs without the award.</param>
/// <param name="Volumes">The awarded energy of each slot.</param>
/// <param name="MayLeaveSurplus">Whether it may import less than it bought; see <see cref="Mixing.ShedsSurplus"/>.</param>
internal sealed record AwardTerms(MeterTerms[] AtSupplier, double[] Volumes, bool MayLeaveSurplus)
{
    /// <summary>How far a volume may be missed where it cannot be met exactly, since solvers round.</summary>
    private const double Slack = 5e-7;

    /// <summary>Leaving a surplus costs this share of the import price: enough to make it the last resort, and too little to count.</summary>
    private const double SurplusCost = 1e-7;

    /// <summary>Stands in for an import price of 0 in that share.</summary>
    private const double LeastPrice = 1e-3;

    /// <summary>Missing a flow that is to be followed costs this many times the highest price, so that nothing outweighs it.</summary>
    private const double MissFactor = 100;

    /// <summary>A flow above the one to follow costs this many times as much as one below.</summary>
    private const double UpwardMiss = 2;

    /// <summary>The flows that the meter is to follow, if it is not free to do what is cheapest.</summary>
    public double[]? Meter { get; init; }

    /// <exception cref="NoScheduleException">The devices cannot take or deliver the award.</exception>
    public Dispatch Plan(Installation installation, Dispatch alone) =>
        Planner.Plan(installation, Terms(slack: 0), alone)
        ?? Planner.Plan(installation, Terms(Slack), alone)
        ?? throw new NoScheduleException("the devices cannot take or deliver this package", overflows: true);

    private MeterTerms[] Terms(double slack)
    {
        MeterTerms[] terms = [.. AtSupplier.Select((slot, h) => WithVolume(slot, Volumes[h], slack))];
        if (Meter is not { } flows)
        {
            return terms;
        }

        var miss = MissFactor * (LeastPrice + AtSupplier.Max(slot => Math.Max(Math.Abs(slot.Above), Math.Abs(slot.Below))));
        return [.. terms.Select((slot, h) => new MeterTerms(flows[h], UpwardMiss * miss, -miss, slot.Range))];
    }

    /// <summary>The meter stays on one side of a volume that is traded, so only that side's price counts.</summary>
    private MeterTerms WithVolume(MeterTerms supplier, double volume, double slack)
    {
        var terms = supplier with { Pivot = volume };
        var range = terms.Range;
        if (Math.Abs(volume) <= Rounding.Volume)
        {
            return terms;
        }

        if (volume < 0)
        {
            return terms with { Above = Math.Max(terms.Above, terms.Below), Range = range.Within(range.Low, volume + slack) };
        }

        return MayLeaveSurplus
            ? terms with { Below = -SurplusCost * (Math.Abs(terms.Above) + LeastPrice) }
            : terms with { Below = Math.Min(terms.Above, terms.Below), Range = range.Within(volume - slack, range.High) };
    }
}
