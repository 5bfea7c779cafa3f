using System.Text.Json;
using System.Text.Json.Serialization;

namespace ClockExchange.Protocol;

/// <summary>How messages are written as JSON.</summary>
internal static class Wire
{
    /// <summary>For a client, which must pass over the fields that a later server adds.</summary>
    public static JsonSerializerOptions Tolerant { get; } = Configure(new(), JsonUnmappedMemberHandling.Skip);

    /// <summary>For whatever is stored or acted on, where a misspelt field must not go unnoticed.</summary>
    public static JsonSerializerOptions Strict { get; } = Configure(new(), JsonUnmappedMemberHandling.Disallow);

    public static JsonSerializerOptions Configure(JsonSerializerOptions options, JsonUnmappedMemberHandling unknownFields)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = false;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.UnmappedMemberHandling = unknownFields;
        options.AllowDuplicateProperties = false;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.MaxDepth = 32;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
        return options;
    }
}
