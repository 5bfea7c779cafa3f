namespace ClockExchange.Server;

/// <summary>
/// Something that the operator must correct before the server can start, such as its address or its data folder.
/// </summary>
public sealed class SetupException(string message) : Exception(message);
