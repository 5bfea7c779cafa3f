namespace ClockExchange.Auto;

internal static class Knobs
{
    public static Dictionary<string, double> Set { get; } = [];

    public static double K(string name, double value) => Set.GetValueOrDefault(name, value);
}
