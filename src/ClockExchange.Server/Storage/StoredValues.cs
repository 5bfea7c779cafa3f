using System.Text.Json;

namespace ClockExchange.Server.Storage;

/// <summary>Converts between values and the plain columns that hold them.</summary>
internal static class StoredValues
{
    public static string Json<T>(T value) => JsonSerializer.Serialize(value, Wire.Strict);

    public static T Parse<T>(string json) => JsonSerializer.Deserialize<T>(json, Wire.Strict)!;

    public static DateTimeOffset Time(long milliseconds) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds);
}
