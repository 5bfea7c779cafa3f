using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace ClockExchange.Protocol;

/// <summary>How messages are written as JSON.</summary>
internal static partial class Wire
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

    /// <summary>The place of a mistake and the parser's words for it, without the names of our types.</summary>
    public static string Explain(JsonException error)
    {
        var cause = error.Message.StartsWith("The JSON value could not", StringComparison.Ordinal)
            ? "The value is not of the right type."
            : TypeNames().Replace(error.Message.Split(" Path: ")[0], "").Replace(".NET member", "field");
        var place = error.Path is { Length: <= 200 } path ? path : "$";
        return $"at {place}. {cause[..Math.Min(cause.Length, 300)]}";
    }

    [GeneratedRegex(" (for|contained in|on|of) type '[^']*'| Consider updating.*")]
    private static partial Regex TypeNames();
}
