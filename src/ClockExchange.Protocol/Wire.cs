using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace ClockExchange.Protocol;

/// <summary>How messages are written as JSON.</summary>
public static partial class Wire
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
    /// <param name="error">What the parser threw.</param>
    /// <param name="message">The type that it was reading.</param>
    public static string Explain(JsonException error, Type? message)
    {
        var cause = error.GetBaseException() is DecoderFallbackException || ForeignStart().IsMatch(error.Message)
            ? "The text is not UTF-8."
            : error.Message.StartsWith("The JSON value could not", StringComparison.Ordinal)
                ? $"The value must be {Expected(Step().Matches(error.Path ?? "").Aggregate(message, Follow))}."
                : TypeNames().Replace(error.Message.Split(" Path: ")[0], "").Replace(".NET member", "field");
        var place = error.Path is { Length: <= 200 } path ? path : "$";
        return $"at {place}. {cause[..Math.Min(cause.Length, 300)]}";
    }

    private static Type? Follow(Type? type, Match step) => step.Groups[1].Success
        ? type?.GetProperty(step.Groups[1].Value, BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase)
            ?.PropertyType
        : type?.GetElementType();

    private static string Expected(Type? type) => (type is null ? null : Nullable.GetUnderlyingType(type) ?? type) switch
    {
        null => "of another type",
        { IsEnum: true } choice =>
            $"one of {string.Join(", ", Enum.GetNames(choice).Select(JsonNamingPolicy.CamelCase.ConvertName))}",
        { IsArray: true } => "a list, in square brackets",
        { Name: nameof(Double) } => "a number, without quotes",
        { Name: nameof(Int32) or nameof(Int64) } => "a whole number, without quotes or a point",
        { Name: nameof(Boolean) } => "true or false",
        { Name: nameof(String) } => "a text, in quotes",
        { Name: nameof(DateOnly) } => "a date such as 2026-06-21",
        { Name: nameof(Guid) } => "an id that the exchange gave",
        _ => "an object, in curly brackets",
    };

    [GeneratedRegex(@"\.(\w+)|\[\d+\]")]
    private static partial Regex Step();

    /// <summary>The parser's words for the first bytes of UTF-16.</summary>
    [GeneratedRegex("^'0x(FF|FE|00)' is an invalid start")]
    private static partial Regex ForeignStart();

    [GeneratedRegex(" (for|contained in|on|of) type '[^']*'| Consider updating.*")]
    private static partial Regex TypeNames();
}
