namespace ClockExchange.Prosumers.Homes;

/// <summary>Shares what is curtailed among the generators: in proportion, as far as the inverter allows.</summary>
/// <param name="installation">The devices.</param>
/// <param name="behindInverter">What the stores behind the inverter take in a slot.</param>
/// <param name="curtailed">The kWh of each slot.</param>
internal sealed class Curtailment(Installation installation, Func<int, double> behindInverter, double[] curtailed)
{
    public int Slots => curtailed.Length;

    /// <summary>A generator's flow in each slot, which is negative.</summary>
    public double[] Output(Generator generator) => [.. generator.Energy.Select((energy, h) => 0 - (energy * Used(generator, h)))];

    private static double Left(double output, double lost) => output > 0 ? 1 - (lost / output) : 1;

    private double Used(Generator generator, int h)
    {
        var parts = installation.Parts;
        if (installation.Inverter is not { } inverter)
        {
            return generator.Curtails ? Left(parts.Curtailable[h], curtailed[h]) : 1;
        }

        var solar = parts.CurtailableSolar![h];
        var others = parts.Curtailable[h] - solar;
        var inProportion = curtailed[h] * Left(parts.Curtailable[h], others);
        var allowed = inverter[h].After(behindInverter(h)).Curtailed;
        var ofSolar = allowed.Within(curtailed[h] - others, curtailed[h]).Clamp(inProportion);
        if (!generator.IsBehindInverter)
        {
            return generator.Curtails ? Left(others, curtailed[h] - ofSolar) : 1;
        }

        return generator.Curtails
            ? Left(solar, Math.Min(solar, ofSolar))
            : Left(parts.Solar![h] - solar, Math.Max(0, ofSolar - solar));
    }
}
