using System.Text.Json;
using System.Xml.Linq;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ClockExchange.Server.Api;

/// <summary>Describes the messages by their doc comments. The framework does that only for public types.</summary>
internal sealed class MessageSchemas : IOpenApiSchemaTransformer
{
    private static readonly Dictionary<string, XElement> Comments =
        Path.ChangeExtension(typeof(Wire).Assembly.Location, "xml") is var path && File.Exists(path)
            ? XElement.Load(path).Descendants("member").ToDictionary(member => (string)member.Attribute("name")!)
            : [];

    public Task TransformAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellationToken)
    {
        var type = context.JsonTypeInfo.Type;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
        }

        // A client that holds responses to this document must not break on the first field that is added.
        schema.AdditionalPropertiesAllowed = true;
        schema.Description = Text(Comment(type)?.Element("summary")) ?? Text(Field(context));
        return Task.CompletedTask;
    }

    private static XElement? Comment(Type? type) => Comments.GetValueOrDefault($"T:{type?.FullName}");

    private static XElement? Field(OpenApiSchemaTransformerContext context) =>
        Comment(context.JsonPropertyInfo?.DeclaringType)?.Elements("param").FirstOrDefault(field =>
            JsonNamingPolicy.CamelCase.ConvertName((string)field.Attribute("name")!) == context.JsonPropertyInfo!.Name);

    private static string? Text(XElement? comment) =>
        comment is null ? null : string.Join(' ', comment.Value.Split('\n', StringSplitOptions.TrimEntries)).Trim();
}
