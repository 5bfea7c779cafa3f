namespace ClockExchange.Server.Readings;

internal enum MeterDirection
{
    Import,
    Export,
}

internal enum ReadingQuality
{
    Measured,
    Substitute,
    Provisional,
}
