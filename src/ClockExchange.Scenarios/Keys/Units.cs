namespace ClockExchange.Scenarios.Keys;

/// <summary>The units of keys, as the docs name them. Money is in the scenario's currency.</summary>
internal static class Units
{
    public const string None = "";
    public const string Energy = "kWh";
    public const string EnergyASlot = "kWh a slot";
    public const string Power = "kW";
    public const string Money = "money";
    public const string Price = "per kWh";
    public const string PowerPrice = "per kW";
    public const string Curvature = "per kWh²";
    public const string PowerCurvature = "per kW²";
    public const string Temperature = "°C";
    public const string Cop = "kW per kW";
    public const string Litres = "litres";
    public const string Hours = "hours";
    public const string Slots = "slots";
}
