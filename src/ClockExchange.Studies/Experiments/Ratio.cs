namespace ClockExchange.Studies.Experiments;

internal static class Ratio
{
    /// <summary>A part over the size of its whole; 0 where there is no whole, as in a market without trade.</summary>
    public static double Of(double part, double whole) => Math.Abs(whole) > 1e-9 ? part / Math.Abs(whole) : 0;
}
