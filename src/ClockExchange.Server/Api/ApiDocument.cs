using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ClockExchange.Server.Api;

/// <summary>What the OpenAPI document says beyond the routes themselves.</summary>
internal static class ApiDocument
{
    private const string Scheme = "token";

    public static void Describe(OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "ClockExchange",
                Version = "v1",
                Description =
                    "Buying is positive. A route with 'wait' holds its answer for up to that many seconds, until there is news.",
            };

            // Behind a proxy the server does not know its own address.
            document.Servers = [];
            document.AddComponent<IOpenApiSecurityScheme>(
                Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new(Scheme, document)] = [] }];
            return Task.CompletedTask;
        });
        options.AddOperationTransformer(async (operation, context, cancellation) =>
        {
            var schema = await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancellation);
            context.Document?.AddComponent<IOpenApiSchema>(nameof(Problem), schema);
            (operation.Responses ??= [])["default"] = new OpenApiResponse
            {
                Description = "A refusal, with its reason.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    [Problems.ContentType] = new() { Schema = new OpenApiSchemaReference(nameof(Problem), context.Document) },
                },
            };
        });
    }
}
