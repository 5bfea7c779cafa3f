namespace ClockExchange.Network.Margins;

/// <summary>
/// The room that an auction leaves for forecast error at one transformer or group, or at the lines or buses of one street. It is
/// in the gauges' own unit, with one value for each slot.
/// </summary>
/// <param name="Element">The label of the first of those gauges.</param>
/// <param name="Below">How far a reading may turn out below its plan.</param>
/// <param name="Above">How far it may turn out above.</param>
public sealed record Margin(string Element, double[] Below, double[] Above);
