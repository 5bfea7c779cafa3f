namespace ClockExchange.Prosumers.Paper;

/// <summary>What labels add to a consumer's value in one slot.</summary>
/// <param name="Green">The paper's ν, on each green kWh.</param>
/// <param name="Local">The paper's μ, on each local kWh.</param>
/// <param name="Balance">The paper's ρ, on the lesser of the two; never negative.</param>
/// <param name="GreenShare">The value of a slot that is all green, earned in proportion; never negative.</param>
public readonly record struct LabelTaste(double Green, double Local, double Balance, double GreenShare)
{
    public double Premium(double green, double local) => (Green * green) + (Local * local) + (Balance * Math.Min(green, local));
}
